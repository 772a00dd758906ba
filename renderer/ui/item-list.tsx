import { Plus, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Button, IconButton } from './button.tsx';
import { messageOf } from './message-of.ts';
import './item-list.css';

interface ItemProps {
  readonly title: string;
  readonly onRemove: () => unknown;
  readonly children: ReactNode;
}

/** The fields of one of several like things. */
export function Item({ title, onRemove, children }: ItemProps): ReactNode {
  return (
    <div className="item" role="group" aria-label={title}>
      <div className="item-header">
        <h3 className="truncated">{title}</h3>
        <IconButton icon={X} label={`Remove ${title}`} onClick={onRemove} />
      </div>
      {children}
    </div>
  );
}

interface ItemListProps<Saved, Form> {
  /** Capitalized. */
  readonly noun: string;
  readonly items: readonly Saved[];
  readonly blank: Form;
  readonly formOf: (item: Saved) => Form;
  /** Nothing while the form is incomplete. It throws where the form is wrong. */
  readonly read: (form: Form) => Saved | undefined;
  /** It throws at once to refuse the list. */
  readonly onSave: (label: string, items: Saved[]) => Promise<unknown>;
  readonly children: (form: Form, change: (changes: Partial<Form>) => void) => ReactNode;
}

interface Unsaved<Form> {
  readonly place: number;
  readonly form: Form;
  readonly notice?: { readonly text: string; readonly isRefusal: boolean };
}

/** A list to add to, edit and remove from. An item is saved only once it is complete and accepted. */
export function ItemList<Saved, Form>(props: ItemListProps<Saved, Form>): ReactNode {
  const { noun, items, blank, formOf, read, onSave, children } = props;
  const [unsaved, setUnsaved] = useState<Unsaved<Form>>();
  const name = noun.toLowerCase();
  const saved = items.map(formOf);
  const openPlace = unsaved && Math.min(unsaved.place, items.length);
  const forms = unsaved ? saved.toSpliced(unsaved.place, 1, unsaved.form) : saved;
  const incomplete = { text: 'Not in force until it is filled in.', isRefusal: false };

  async function save(place: number, form: Form, isRemoval = false): Promise<void> {
    try {
      const item = isRemoval ? undefined : read(form);
      if (!isRemoval && item === undefined) {
        setUnsaved({ place, form, notice: incomplete });
        return;
      }
      const own = isRemoval ? undefined : { place, form };
      setUnsaved(own);
      if (item === undefined) {
        if (place < items.length) await onSave(`Remove a ${name}`, items.toSpliced(place, 1));
      } else {
        const verb = place < items.length ? 'Change' : 'Add';
        await onSave(`${verb} a ${name}`, items.toSpliced(place, 1, item));
      }
      setUnsaved((now) => (now === own ? undefined : now));
    } catch (error) {
      const text = `Not applied. ${messageOf(error)}`;
      setUnsaved({ place, form, notice: { text, isRefusal: true } });
    }
  }

  return (
    <>
      {forms.map((form, place) => {
        const notice = place === openPlace ? unsaved?.notice : undefined;
        return (
          <Item key={place} title={`${noun} ${place + 1}`} onRemove={() => save(place, form, true)}>
            {children(form, (changes) => void save(place, { ...form, ...changes }))}
            {notice && (
              <p
                className={notice.isRefusal ? 'hint tone-danger' : 'hint'}
                role={notice.isRefusal ? 'alert' : undefined}
              >
                {notice.text}
              </p>
            )}
          </Item>
        );
      })}
      <Button
        icon={Plus}
        disabled={forms.length > items.length}
        onClick={() => setUnsaved({ place: items.length, form: blank, notice: incomplete })}
      >
        Add a {name}
      </Button>
    </>
  );
}

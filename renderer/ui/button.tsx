import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import './button.css';

interface ButtonProps extends Omit<ComponentProps<'button'>, 'onClick' | 'className'> {
  readonly icon?: LucideIcon;
  readonly variant?: 'primary' | 'plain' | 'quiet';
  readonly onClick?: () => unknown;
}

/** A disabled button keeps the focus, so that the keyboard does not lose its place. */
export function Button(props: ButtonProps): ReactNode {
  const { icon: Icon, variant = 'plain', disabled, onClick, children, ...rest } = props;
  return (
    <button
      type="button"
      className={`button button-${variant}${children ? '' : ' button-icon'}`}
      aria-disabled={disabled}
      onClick={(event) => (disabled ? event.preventDefault() : void onClick?.())}
      {...rest}
    >
      {Icon && <Icon size={15} aria-hidden />}
      {children}
    </button>
  );
}

export function IconButton({
  label,
  ...button
}: ButtonProps & { readonly icon: LucideIcon; readonly label: string }): ReactNode {
  return <Button variant="quiet" aria-label={label} title={label} {...button} />;
}

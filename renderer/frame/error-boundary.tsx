import { Component, type ReactNode } from 'react';
import { Button } from '../ui/button.tsx';
import { EmptyState } from '../ui/empty-state.tsx';
import { messageOf } from '../ui/message-of.ts';

interface Props {
  /** A change of this, such as an undo brings, tries the children again. */
  readonly retryOn?: unknown;
  readonly children: ReactNode;
}

export class ErrorBoundary extends Component<Props, { message?: string }> {
  override state: { message?: string } = {};

  static getDerivedStateFromError = (error: unknown): { message: string } => ({
    message: messageOf(error),
  });

  readonly #retry = (): void => this.setState({ message: undefined });

  override componentDidUpdate(before: Props): void {
    if (this.state.message !== undefined && before.retryOn !== this.props.retryOn) this.#retry();
  }

  override render(): ReactNode {
    if (this.state.message === undefined) return this.props.children;
    return (
      <EmptyState
        icon="danger"
        title="This screen could not be drawn"
        action={<Button onClick={this.#retry}>Try again</Button>}
      >
        {this.state.message} Your work is saved; undoing the last edit may help.
      </EmptyState>
    );
  }
}

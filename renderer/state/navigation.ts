import { flushSync } from 'react-dom';
import { create } from 'zustand';
import type { StepName } from '../../src/service/protocol.ts';

export type DataTool = 'model-editor' | 'excitation';

interface Navigation {
  readonly step: StepName;
  /** The case and the axis in view stay the same from step to step. Either may be out of range. */
  readonly plant: number;
  readonly axis: number;
  /** What the Data step shows in place of a case. */
  readonly tool?: DataTool;
}

export const useNavigation = create<Navigation>(() => ({ step: 'data', plant: 0, axis: 0 }));

/** A field saves what was typed when it loses the focus, which removing it would not do. */
export function leaveField(): void {
  const focused = document.activeElement;
  if (focused instanceof HTMLElement && focused.matches('input[type=text], textarea'))
    focused.blur();
}

export function goTo(step: StepName): void {
  leaveField();
  useNavigation.setState({ step });
}

/** Goes to a step and puts the focus on the control with this id. */
export function reveal(step: StepName, controlId: string): void {
  flushSync(() => goTo(step));
  document.getElementById(controlId)?.focus();
}

export const showPlant = (plant: number): void =>
  useNavigation.setState({ plant, tool: undefined });
export function showTool(tool: DataTool | undefined): void {
  leaveField();
  useNavigation.setState({ tool });
}
export const showAxis = (axis: number): void => useNavigation.setState({ axis });

export const usePlantInView = (count: number): number =>
  useNavigation(({ plant }) => (plant < count ? plant : 0));
export const useAxisInView = (count: number): number =>
  useNavigation(({ axis }) => (axis < count ? axis : 0));

// When rounded coefficients describe another controller than the design.
import { NoResultError } from '../base/errors.ts';

/** A target's arithmetic cannot even form the controller. The export's check adds what would do. */
export class LostInRounding extends NoResultError {
  constructor(arithmetic: string, finding: string) {
    super(`In ${arithmetic}, ${finding}.`);
  }
}

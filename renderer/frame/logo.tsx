import type { ReactNode } from 'react';
import icon from '../../resources/icons/icon.svg';

export const Logo = ({ size }: { size: number }): ReactNode => (
  <img src={icon} alt="" width={size} height={size} />
);

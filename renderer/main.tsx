import './without-eval.ts';
import '@fontsource-variable/inter';
import './styles/tokens.css';
import './styles/base.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { App } from './frame/app.tsx';
import { listenForActions } from './frame/shortcuts.ts';
import { followService } from './state/follow.ts';
import { followTheme } from './state/theme.ts';

followTheme();
followService();
listenForActions();

const root = document.getElementById('root');
if (!root) throw new Error('The page has no root element.');
createRoot(root).render(
  <StrictMode>
    <App />
  </StrictMode>,
);

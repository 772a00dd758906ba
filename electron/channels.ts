/**
 * The IPC channels between the preload script and the main process. Commands, replies and events
 * cross as JSON text, so that the window gets the same values here as over HTTP.
 */
export const channels = {
  call: 'call',
  event: 'event',
  action: 'action',
  editText: 'edit-text',
  chooseProjectToOpen: 'choose-project-to-open',
  chooseProjectToSave: 'choose-project-to-save',
  chooseFolder: 'choose-folder',
} as const;

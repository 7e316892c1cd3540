/** Waits until the panel's job has ended, on a headline that matches. */
export async function outcome(editor, headline) {
  await editor.panel.locator(".outcome:not([data-phase=running]) .headline").filter({ hasText: headline }).waitFor();
}

export function staleNote(editor) {
  return editor.panel.locator(".stale");
}

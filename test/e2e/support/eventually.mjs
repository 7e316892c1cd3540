/** Repeats `check` until it stops throwing, and gives its value. */
export async function eventually(check, timeout = 60_000) {
  for (const deadline = Date.now() + timeout; ;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await new Promise((resolve) => setTimeout(resolve, 200));
    }
  }
}

/** Every step of a run, and the values that it returns. */
export function toEnd(run) {
  const steps = [];
  for (;;) {
    const { done, value } = run.next();
    if (done) return { steps, values: value };
    steps.push(value);
  }
}

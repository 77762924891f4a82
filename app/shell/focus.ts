/** The focus ring is for people who came by keyboard. */
export function focusChart(byKeyboard: boolean): void {
  document.querySelector<HTMLElement>(".chart")?.focus({ focusVisible: byKeyboard });
}

/** A button that removes itself, as Close does, hands the focus to the chart instead of dropping it. */
export function catchDroppedFocus(): void {
  addEventListener(
    "click",
    ({ target, detail }) => {
      const button = target instanceof Element ? target.closest("button") : null;
      requestAnimationFrame(() => {
        if (button?.isConnected === false && document.activeElement === document.body)
          focusChart(detail === 0);
      });
    },
    { capture: true },
  );
}

/** Runs in the page. Where a colour is drawn at a share of the chart's width, between two shares of its height. */
export function pointInColour(
  chart: Element,
  [share, token, top, bottom]: readonly [number, string, number, number],
) {
  const canvas = chart.querySelector("canvas") as HTMLCanvasElement;
  const hex = getComputedStyle(chart).getPropertyValue(`--${token}`).trim();
  const wanted = [1, 3, 5].map((i) => Number.parseInt(hex.slice(i, i + 2), 16));
  const box = canvas.getBoundingClientRect();
  for (let x = Math.round(share * box.width); x < share * box.width + 10; x++) {
    const { data } = (canvas.getContext("2d") as CanvasRenderingContext2D).getImageData(
      x * devicePixelRatio,
      0,
      1,
      canvas.height,
    );
    const ys = [];
    for (
      let y = Math.round(Math.max(110 * devicePixelRatio, top * canvas.height));
      y < Math.min(bottom * canvas.height, canvas.height - 70 * devicePixelRatio);
      y++
    ) {
      if (data[4 * y + 3] > 140 && wanted.every((part, i) => Math.abs(data[4 * y + i] - part) < 14))
        ys.push(y);
    }
    if (ys.length > 0) return { x: box.x + x, y: box.y + ys[ys.length >> 1] / devicePixelRatio };
  }
  return null;
}

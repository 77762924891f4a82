const TOWNS = { Tromsø: "North", Oulu: "North", Málaga: "South", Bari: "South", Faro: "South" };

/** Two years of monthly sales of three products in five towns, as a long table. */
export const SHOPS = [
  "month,town,region,product,units",
  ...Object.entries(TOWNS).flatMap(([town, region], t) =>
    ["tea", "jam", "oil"].flatMap((product, p) =>
      Array.from({ length: 24 }, (_, row) => {
        const month = new Date(Date.UTC(2022, row)).toISOString().slice(0, 10);
        const units =
          60 + 17 * t + 29 * p + Math.round(15 * Math.sin(row / 2 + p)) + ((row * (7 + t + p)) % 11);
        return [month, town, region, product, units].join();
      }),
    ),
  ),
].join("\n");

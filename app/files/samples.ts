import carbon from "../../node_modules/vega-datasets/data/co2-concentration.csv?url";
import weather from "../../node_modules/vega-datasets/data/seattle-weather.csv?url";
import normals from "../../node_modules/vega-datasets/data/seattle-weather-hourly-normals.csv?url";
import employment from "../../node_modules/vega-datasets/data/us-employment.csv?url";
import hires from "../samples/bike-hires.csv?url";

export interface Sample {
  readonly title: string;
  readonly name: string;
  readonly url: string;
  readonly credit: string;
  readonly column: string;
  /** How many of the latest rows to show at first. */
  readonly rows: number;
}

export const SAMPLES: readonly Sample[] = [
  {
    title: "Seattle weather, daily",
    name: "seattle-weather.csv",
    url: weather,
    credit: "NOAA, public domain",
    column: "temp_max",
    rows: 365,
  },
  {
    title: "Bike hires (simulated), daily",
    name: "bike-hires.csv",
    url: hires,
    credit: "the hires are simulated; the weather is Seattle’s, from NOAA, public domain",
    column: "total",
    rows: 180,
  },
  {
    title: "Seattle normals, hourly",
    name: "seattle-hourly-normals.csv",
    url: normals,
    credit: "NOAA, public domain",
    column: "temperature",
    rows: 504,
  },
  {
    title: "US employment, monthly",
    name: "us-employment.csv",
    url: employment,
    credit: "US Bureau of Labor Statistics, public domain",
    column: "construction",
    rows: 120,
  },
  {
    title: "Mauna Loa CO₂, monthly",
    name: "co2-concentration.csv",
    url: carbon,
    credit: "Scripps CO₂ Program, CC BY 4.0",
    column: "CO2",
    rows: 240,
  },
];

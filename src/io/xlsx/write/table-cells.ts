import { wallClock } from "../../../data/series.ts";
import { recordsOf, type Table } from "../../table.ts";
import { fieldAt, type Place, recordAt, rowCount } from "../../text/place.ts";
import type { Records } from "../../text/records.ts";

/** A table's text as rows and fields, with what the reader made of each cell. */
export class TableCells {
  readonly records: Records;

  /** By field, or by record with time across the page: the values along it. */
  private readonly values = new Map<number, Float64Array>();
  /** For each record, or field with time across the page, its row in the columns; -1 if it is in no series. */
  private readonly rows: Int32Array;
  /** In a cross table, whose one column of values has no lane: its rows, by record and then by field. */
  private readonly crossRows: number[][] | null;
  private readonly isAcross: boolean;
  private readonly timeLanes: readonly number[];
  private readonly walls: Float64Array;
  private readonly offsets: Float64Array;

  /** Of tables that are read as one, all but the first. */
  private readonly below: readonly TableCells[];

  constructor(readonly table: Table) {
    const [top = table, ...below] = table.layout.parts ?? [];
    const { columns, time } = top.layout;
    this.records = recordsOf(table);
    this.below = below.map((part) => new TableCells(part));

    const { place } = columns[0];
    const count = rowCount(place);
    this.isAcross = "fields" in place;
    this.crossRows = "cells" in place ? [] : null;
    const laneOf = (one: { place: Place }) => this.lane(recordAt(one.place, 0), fieldAt(one.place, 0));
    const positionOf = (row: number) => (this.isAcross ? fieldAt : recordAt)(place, row);
    this.rows = new Int32Array(positionOf(count - 1) + 1).fill(-1);
    // No cell of a cross table holds a whole time.
    this.timeLanes = this.crossRows ? [] : time.columns.map(laneOf);
    this.walls = new Float64Array(count);
    this.offsets = new Float64Array(count);
    for (const [index, { column, rows }] of top.layout.series.entries()) {
      const { values, time: axis } = top.series[index];
      const lane = this.values.get(laneOf(columns[column])) ?? new Float64Array(count);
      this.values.set(laneOf(columns[column]), lane);
      for (let i = 0; i < rows.length; i++) {
        lane[rows[i]] = values[i];
        if (column > 0) continue;
        this.rows[positionOf(rows[i])] = rows[i];
        if (this.crossRows) {
          this.crossRows[positionOf(rows[i])] ??= [];
          this.crossRows[positionOf(rows[i])][fieldAt(place, rows[i])] = rows[i];
        }
        this.walls[rows[i]] = axis ? wallClock(axis, i) : Number.NaN;
        this.offsets[rows[i]] = axis?.offsets?.[i] ?? Number.NaN;
      }
    }
  }

  /** The field or record along which a cell's series runs. */
  private lane(record: number, field: number): number {
    if (this.crossRows) return 0;
    return this.isAcross ? record : field;
  }

  /** The value of a series' cell, NaN if missing; undefined for any other cell. */
  value(record: number, field: number): number | undefined {
    const part = this.partWith(record);
    return part.values.get(part.lane(record, field))?.[part.row(record, field)];
  }

  /** For a cell that gives a row's time or part of it: the local time, and minutes east of UTC or NaN. */
  time(record: number, field: number): { wall: number; offset: number } | undefined {
    const part = this.partWith(record);
    if (part !== this) return part.time(record, field);
    const row = this.row(record, field);
    if (row < 0 || !this.timeLanes.includes(this.lane(record, field))) return undefined;
    return { wall: this.walls[row], offset: this.offsets[row] };
  }

  private partWith(record: number): TableCells {
    return this.below.findLast(({ table }) => (table.layout.block?.[0] ?? 0) <= record) ?? this;
  }

  private row(record: number, field: number): number {
    if (this.crossRows) return this.crossRows[record]?.[field] ?? -1;
    return this.rows[this.isAcross ? field : record] ?? -1;
  }
}

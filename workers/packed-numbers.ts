// Arrays of numbers as text that compresses well, for devalue. Whole numbers, such as times, are given by their steps.
const TYPES = { Float64Array, Uint32Array };

export const PACKING = {
  Numbers(value: unknown): string | false {
    if (!(value instanceof Float64Array || value instanceof Uint32Array)) return false;
    const isWhole = value.every(Number.isSafeInteger);
    const numbers = Array.from(value, (one, i) => (isWhole && i > 0 ? one - value[i - 1] : one));
    return [value.constructor.name, Number(isWhole), ...numbers].join();
  },
};

export const UNPACKING = {
  Numbers(text: string): Float64Array | Uint32Array {
    const [type, isWhole, ...cells] = text.split(",");
    const numbers = cells.map(Number);
    for (let i = 1; isWhole === "1" && i < numbers.length; i++) numbers[i] += numbers[i - 1];
    return new TYPES[type as keyof typeof TYPES](numbers);
  },
};

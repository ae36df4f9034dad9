/** The reader's private copy of a request, whose dates it overwrites with years. */
export type Draft<T> = { -readonly [Key in keyof T]: Draft<T[Key]> };

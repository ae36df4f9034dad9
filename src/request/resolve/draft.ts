/** The reader's private copy of a request, whose dates it overwrites with years. Its frozen parts are replaced whole. */
export type Draft<T> = T extends ArrayBufferView ? never : { -readonly [Key in keyof T]: Draft<T[Key]> };

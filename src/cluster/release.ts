/** Tells builds apart. Bundling puts the version and a digest of the code in its place. */
export const RELEASE = 'unbuilt';

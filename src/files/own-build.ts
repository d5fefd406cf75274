/** The folder that our own code is loaded from. The build puts every chunk directly in it. */
export const OWN_BUILD = __dirname;

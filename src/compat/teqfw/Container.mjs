// The class that the application imports, whether that comes from the source or from a bundle.
export { default } from '#main';

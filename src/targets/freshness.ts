// Hosts say when files may have changed, and keep their own caches in step, through these.
export { refresh } from '../library/files/watched';

export const slug = (title) => title.toLowerCase().replace(/\W+/g, '-');

export const byId = (id) => document.getElementById(id);

/** A string among `children` becomes a text node, so nothing that a user wrote is ever read as markup. */
export function element(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

/** Leaves equal text alone, or a live region would say it again. */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

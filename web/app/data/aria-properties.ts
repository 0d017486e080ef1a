// The grid and SlickGrid set roles and states as properties of elements. Firefox has those only from version 119.

const NAMES = ["role", "ariaHidden", "ariaLabel", "ariaMultiSelectable", "ariaOrientation", "ariaRowCount"];

/** Where a browser lacks one of these, it is made to stand for its attribute. */
export function supplyAriaProperties(): void {
  for (const name of NAMES.filter((each) => !(each in Element.prototype))) {
    const attribute = name.replace("aria", "aria-").toLowerCase();
    Object.defineProperty(Element.prototype, name, {
      get(this: Element) {
        return this.getAttribute(attribute);
      },
      set(this: Element, value: string | null) {
        if (value === null) this.removeAttribute(attribute);
        else this.setAttribute(attribute, value);
      },
    });
  }
}

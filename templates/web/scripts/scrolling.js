// A table, an equation or an enlarged figure that scrolls sideways must be reachable by keyboard.
// Those that fit are left out, or a worked solution would be dozens of stops for Tab.

new ResizeObserver(() => {
  for (const part of document.querySelectorAll(".kp-scroll, .kp-lines, .pan")) {
    if (part.scrollWidth > part.clientWidth) part.tabIndex = 0;
    else part.removeAttribute("tabindex");
  }
}).observe(document.body);

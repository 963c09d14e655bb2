// Keeps the focus where its user put it, and tells a screen reader what has changed.
// Of a part that arrives, only what is marked [data-announce] is read out, and not its tables.
'use strict';

const Keyboard = {
  announce(text) {
    document.getElementById('announcer').textContent = text;
  },

  announceIn(part) {
    const text = [...part.querySelectorAll('[data-announce]')].map(marked => marked.innerText).join(' ').replace(/\s+/g, ' ').trim();
    // A poll brings the same words again and again.
    if (text && !(Pages.loadsItself(part) && text === document.getElementById('announcer').textContent)) {
      this.announce(text);
    }
  },
};

(() => {
  const hadFocus = new WeakSet();

  document.addEventListener('htmx:beforeRequest', event => {
    const busy = event.detail.elt.nextElementSibling;
    if (busy?.matches('.busy')) {
      Keyboard.announce(busy.textContent);
    }
  });

  document.addEventListener('htmx:beforeSwap', event => {
    if (event.detail.target.contains(document.activeElement)) {
      hadFocus.add(event.detail.target);
    }
  });

  // htmx gives the focus back only to an element with an id. Otherwise the new part gets it.
  document.addEventListener('htmx:afterSettle', event => {
    const part = event.target;
    if (hadFocus.delete(part) && document.activeElement === document.body) {
      part.tabIndex = -1;
      part.focus({preventScroll: true});
    }
    if (event.detail.requestConfig.elt.getAttribute('hx-trigger') !== 'load') {
      Keyboard.announceIn(part);
    }
  });

  // The end of an estimation leads to its result, unless the user has cancelled it or gone on to something else.
  let leaving = false;
  document.addEventListener('htmx:beforeOnLoad', event => {
    const {xhr, elt} = event.detail;
    const address = xhr.getResponseHeader('HX-Redirect');
    const card = elt.closest('.card');
    const ended = Pages.loadsItself(elt) && card?.querySelector('template')?.content;
    if (!ended || address !== ended.querySelector('a').getAttribute('href')) {
      leaving ||= address !== null;
    } else if (leaving || card.querySelector('form.htmx-request')) {
      event.preventDefault();
    } else if (document.activeElement.tabIndex >= 0 && !card.contains(document.activeElement)) {
      event.preventDefault();
      card.replaceChildren(ended);
      Keyboard.announceIn(card);
    }
  });
})();

// What every page needs of htmx: the CSRF token, no double submission, and a refusal shown where it was asked for.
'use strict';

const Pages = {
  token: () => document.querySelector('meta[name="csrf-token"]').content,

  /** Whether a request's source sends it unasked, when it is shown or by the clock. */
  loadsItself: source => source.matches('[hx-trigger]'),

  /** The refusal in a finished request: the server's own part, or else its problem document put into words. */
  problemOf(type, body) {
    if (type?.startsWith('text/html')) {
      return new DOMParser().parseFromString(body, 'text/html').querySelector('.problems') ?? this.problemOf();
    }
    return this.problem(type?.startsWith('application/problem+json')
      ? JSON.parse(body).detail
      : 'the service did not answer; reload the page to see where things stand');
  },

  problem(text) {
    const problem = document.createElement('p');
    problem.className = 'problems';
    problem.setAttribute('role', 'alert');
    problem.textContent = text[0].toUpperCase() + text.slice(1);
    return problem;
  },

  /** A form keeps what was typed, and gets the refusal in its card. A part that loads itself is replaced by it, once. */
  refuse(source, problem) {
    if (this.loadsItself(source)) {
      if (source.textContent !== problem.textContent) {
        source.replaceChildren(problem);
      }
    } else {
      this.forget(source);
      problem.dataset.refusal = '';
      const card = source.closest('.card') ?? source;
      const header = source.closest('.card > header');
      header ? header.after(problem) : card.append(problem);
      problem.scrollIntoView({block: 'nearest'});
    }
  },

  forget(source) {
    (source.closest('.card') ?? source).querySelectorAll('[data-refusal]').forEach(old => old.remove());
  },
};

document.addEventListener('htmx:configRequest', event => {
  event.detail.headers['X-CSRF-Token'] = Pages.token();
});

document.addEventListener('htmx:confirm', event => {
  if (event.detail.elt.matches('form[hx-post].htmx-request')) {
    event.preventDefault();
  }
});

// htmx would log each refusal as an error of the page, which it is not.
document.addEventListener('htmx:beforeOnLoad', event => {
  const {xhr, elt} = event.detail;
  if (xhr.status >= 400) {
    event.preventDefault();
    Pages.refuse(elt, Pages.problemOf(xhr.getResponseHeader('Content-Type'), xhr.responseText));
  } else if (!Pages.loadsItself(elt)) {
    Pages.forget(elt);
  }
});

document.addEventListener('htmx:sendError', event => Pages.refuse(event.detail.elt, Pages.problemOf()));

// A page that the browser has kept whole may show an ended session's data, a new key, or a form that is still busy.
addEventListener('pageshow', event => event.persisted && location.reload());

document.addEventListener('click', event => {
  const choice = event.target.closest('button[aria-pressed]');
  choice?.parentElement.querySelectorAll('button').forEach(other => other.setAttribute('aria-pressed', other === choice));
});

// Clock times are entered as the ward reads them, so a new population starts from the browser's time zone.
document.querySelectorAll('[data-own-zone]').forEach(field => field.value ||= Intl.DateTimeFormat().resolvedOptions().timeZone);

// A new key is ready to be copied, however it was reached.
for (const type of ['focusin', 'click']) {
  document.addEventListener(type, event => event.target.matches('input[readonly]') && event.target.select());
}

// An answer stays beside its form, and must say so once the form asks something else.
document.addEventListener('input', event => event.target.form?.setAttribute('data-edited', ''));
document.addEventListener('htmx:beforeRequest', event => event.detail.elt.removeAttribute('data-edited'));

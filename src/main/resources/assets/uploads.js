// Sends a file, or the text of an editor, as the body of a request, with the form's other fields in the query.
// form[data-upload] names the address. form[data-confirm], in the answer, sends the very same bytes and fields again.
// A [data-fields] part of the answer holds fields for this very file, and moves into the form's [data-more-fields].
'use strict';

(() => {
  let previewed = null;
  let latest = 0;

  async function send(form, address, fields, body, result) {
    const mine = ++latest;
    Pages.forget(form);
    form.classList.add('htmx-request');
    try {
      const answer = await fetch(`${address}?${new URLSearchParams(fields.filter(([, value]) => value !== ''))}`, {
        method: 'POST',
        body: await body,
        headers: {'Content-Type': 'application/octet-stream', 'X-CSRF-Token': Pages.token(), 'HX-Request': 'true', 'HX-Current-URL': location.href},
      });
      const text = await answer.text();
      if (mine !== latest) {
        return;
      }
      if (answer.headers.has('HX-Redirect')) {
        location.assign(answer.headers.get('HX-Redirect'));
        return;
      }
      const page = new DOMParser().parseFromString(text, 'text/html');
      takeFields(form, page.querySelector('[data-fields]'));
      if (answer.ok) {
        result.replaceChildren(...page.body.children);
        Keyboard.announceIn(result);
      } else {
        Pages.refuse(form, Pages.problemOf(answer.headers.get('Content-Type'), text));
      }
      // A refusal or a warning may ask for one of the folded fields, by its name in the query.
      form.querySelectorAll('details').forEach(folded => folded.open ||= [...folded.querySelectorAll('[name]')].some(field => text.includes(`?${field.name}=`)));
    } catch (error) {
      const unreadable = error instanceof DOMException;
      Pages.refuse(form, unreadable ? Pages.problem('the file has changed or moved since it was chosen; choose it again') : Pages.problemOf());
    } finally {
      form.classList.remove('htmx-request');
    }
  }

  /** The fields stay as they are where they were refused, or the user could not correct them. */
  function takeFields(form, fields) {
    const place = form.querySelector('[data-more-fields]');
    if (!fields || (fields.dataset.fields === 'refused' && place.firstElementChild)) {
      return;
    }
    const focused = place.contains(document.activeElement) && document.activeElement.id;
    fields.open ||= Boolean(place.firstElementChild?.open);
    place.replaceChildren(fields);
    if (focused) {
      document.getElementById(focused)?.focus();
    }
  }

  function withdraw(form) {
    latest++;
    previewed = null;
    const result = form.dataset.result && document.querySelector(form.dataset.result);
    result?.replaceChildren();
    return result;
  }

  document.addEventListener('submit', event => {
    const form = event.target;
    if (form.dataset.upload) {
      event.preventDefault();
      const result = withdraw(form);
      const editor = form.querySelector('textarea');
      // The bytes are read once, so that a file that is saved again later cannot slip past its preview.
      const body = editor ? editor.value : form.querySelector('[type=file]').files[0].arrayBuffer();
      previewed = {fields: [...new FormData(form)], body};
      send(form, form.dataset.upload, previewed.fields, body, result);
    } else if (form.dataset.confirm) {
      event.preventDefault();
      if (!form.classList.contains('htmx-request')) {
        send(form, form.dataset.confirm, [...previewed.fields, ...new FormData(form)], previewed.body);
      }
    }
  });

  document.addEventListener('change', async event => {
    const form = event.target.form;
    const editor = form?.querySelector('textarea');
    if (form?.matches('[data-eager]')) {
      withdraw(form);
      if (event.target.type === 'file') {
        form.querySelector('[data-more-fields]')?.replaceChildren();
      }
      if (form.checkValidity()) {
        form.requestSubmit();
      }
    } else if (editor && event.target.files?.length) {
      editor.value = await event.target.files[0].text();
      Pages.forget(form);
    }
  });

  // Choosing the same file again, after it was corrected, must count as a change.
  document.addEventListener('click', event => {
    if (event.target.matches('[type=file]')) {
      event.target.value = '';
    }
  });

  // A suggestion fills in its column's fields.
  document.addEventListener('click', event => {
    const suggestion = event.target.closest('button[data-select]');
    if (suggestion) {
      const select = document.getElementById(suggestion.dataset.select);
      select.value = suggestion.value;
      select.closest('tr').querySelector('input').value = suggestion.dataset.unit ?? '';
      select.focus();
      select.dispatchEvent(new Event('change', {bubbles: true}));
    }
  });

  // A mistake's line number selects that line in the editor.
  document.addEventListener('click', event => {
    const line = Number(event.target.closest('button[data-line]')?.dataset.line);
    if (line) {
      const editor = document.querySelector('textarea');
      const lines = editor.value.split('\n');
      const start = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
      editor.focus();
      editor.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
      editor.scrollTop = (line - 4) * parseFloat(getComputedStyle(editor).lineHeight);
    }
  });
})();

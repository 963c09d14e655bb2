// A page with a print button is a report. Its type is made smaller until it fits one sheet, as far as it can still be read.
'use strict';

(() => {
  /** What A4 and Letter both offer within the margins of print.css, less a line to spare. */
  const SHEET = {width: '184mm', heightPx: 252 / 25.4 * 96};
  const TYPE_PX = {usual: 11.5, least: 8.5, step: 0.25};
  const root = document.documentElement;

  document.addEventListener('click', event => event.target.closest('[data-print]') && print());

  // The browser does not tell how long the printed page is, so it is laid out here for a moment as it will be there.
  addEventListener('beforeprint', () => {
    if (document.querySelector('[data-print]')) {
      const styles = document.getElementById('print-styles');
      const {scrollY} = window;
      styles.media = 'all';
      document.body.style.width = SHEET.width;
      let size = TYPE_PX.usual;
      do {
        root.style.setProperty('--paper-type', `${size}px`);
        size -= TYPE_PX.step;
      } while (size >= TYPE_PX.least && document.body.offsetHeight > SHEET.heightPx);
      document.body.style.width = '';
      styles.media = 'print';
      scrollTo(0, scrollY);
    }
  });
})();

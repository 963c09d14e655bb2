/** Who is at the browser: signing in, sessions, cookies and the headers that guard the pages. */
@NullMarked
package dev.priory.dashboard.session;

import org.jspecify.annotations.NullMarked;

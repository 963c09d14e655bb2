/** What every capability stands on: settings, stored documents and their digests. */
@NullMarked
package dev.priory.platform;

import org.jspecify.annotations.NullMarked;

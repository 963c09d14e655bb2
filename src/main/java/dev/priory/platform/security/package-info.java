/** Who may call the service. */
@NullMarked
package dev.priory.platform.security;

import org.jspecify.annotations.NullMarked;

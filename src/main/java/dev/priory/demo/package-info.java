/** The paper's spring example, run through the HTTP API as any client would. */
@NullMarked
package dev.priory.demo;

import org.jspecify.annotations.NullMarked;

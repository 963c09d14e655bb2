/** Springs, cycles and vancomycin, run through the HTTP API as any client would. */
@NullMarked
package dev.priory.demo;

import org.jspecify.annotations.NullMarked;

/** What a computation tells its caller: mistakes in the input, reasons for doubt, and its progress. */
@NullMarked
package dev.priory.engine.report;

import org.jspecify.annotations.NullMarked;

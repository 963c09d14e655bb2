/**
 * The model language as users write it, before any check. Every field may be missing, because the model compiler is the
 * one place that reports mistakes. Maps keep the order of the document. A formula is held as its text.
 */
@NullMarked
package dev.priory.engine.model.spec;

import org.jspecify.annotations.NullMarked;

/**
 * Formulas. Text is parsed to a {@link dev.priory.engine.expression.Formula}, which keeps positions for error messages.
 * That is lowered to {@link dev.priory.engine.expression.Term}s, a graph of numbered variables with shared
 * subexpressions, which can be differentiated and compiled. Terms hold no text, so none can reach generated source.
 */
@NullMarked
package dev.priory.engine.expression;

import org.jspecify.annotations.NullMarked;

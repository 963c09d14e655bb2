/** The estimators, one in each file. Each opens with its equation in the paper, and any departure from it. */
@NullMarked
package dev.priory.engine.methods;

import org.jspecify.annotations.NullMarked;

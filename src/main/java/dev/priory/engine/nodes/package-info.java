/** Where the nodes of an estimation lie, and which of them each fit may use. */
@NullMarked
package dev.priory.engine.nodes;

import org.jspecify.annotations.NullMarked;

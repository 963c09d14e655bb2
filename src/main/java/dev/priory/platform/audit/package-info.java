/** The audit trail: who changed, read or predicted what. */
@NullMarked
package dev.priory.platform.audit;

import org.jspecify.annotations.NullMarked;

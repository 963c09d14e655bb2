/** The workers that take estimations from the queues and run them. */
@NullMarked
package dev.priory.estimation.jobs;

import org.jspecify.annotations.NullMarked;

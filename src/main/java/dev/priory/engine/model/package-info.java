/** A checked, compiled model: simulate a patient, score measurements, judge a treatment. */
@NullMarked
package dev.priory.engine.model;

import org.jspecify.annotations.NullMarked;

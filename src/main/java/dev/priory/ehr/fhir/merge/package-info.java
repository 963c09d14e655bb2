/** Merging what resources say into patients' records, in memory. */
@NullMarked
package dev.priory.ehr.fhir.merge;

import org.jspecify.annotations.NullMarked;

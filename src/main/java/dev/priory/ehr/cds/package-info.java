/** CDS Hooks 2.0. Start at {@code Cards}. Only {@code FhirServer} opens a connection to another server. */
@NullMarked
package dev.priory.ehr.cds;

import org.jspecify.annotations.NullMarked;

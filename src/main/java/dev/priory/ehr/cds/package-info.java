/** CDS Hooks 2.0. Nothing here opens a connection to another server. */
@NullMarked
package dev.priory.ehr.cds;

import org.jspecify.annotations.NullMarked;

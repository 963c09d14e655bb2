/** The embedded PostgreSQL, which serves where no other database is configured. */
@NullMarked
package dev.priory.platform.database;

import org.jspecify.annotations.NullMarked;

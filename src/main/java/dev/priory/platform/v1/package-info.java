/**
 * {@code /api/v1}, as a view of the present API. Its frozen spec says which routes, parameters, fields and enum values
 * exist. The controllers know nothing of it.
 */
@NullMarked
package dev.priory.platform.v1;

import org.jspecify.annotations.NullMarked;

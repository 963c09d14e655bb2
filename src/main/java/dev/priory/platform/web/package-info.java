/** The conventions of the HTTP API: strict request bodies, problem documents, paging, limits and the OpenAPI spec. */
@NullMarked
package dev.priory.platform.web;

import org.jspecify.annotations.NullMarked;

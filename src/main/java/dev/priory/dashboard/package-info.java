/** The pages. They call the services that the API calls, under the API's rules. */
@NullMarked
package dev.priory.dashboard;

import org.jspecify.annotations.NullMarked;

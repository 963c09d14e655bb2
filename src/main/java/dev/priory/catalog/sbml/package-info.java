/**
 * Translates SBML into the model language. A file passes through {@code Xml}, {@code Screening} and JSBML to
 * {@code Symbols}; {@code Quantities} then writes their equations, and {@code MathMl} the formulas in them.
 */
@NullMarked
package dev.priory.catalog.sbml;

import org.jspecify.annotations.NullMarked;

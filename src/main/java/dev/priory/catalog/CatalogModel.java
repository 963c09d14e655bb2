package dev.priory.catalog;

import dev.priory.engine.model.Model;
import dev.priory.engine.model.spec.ModelSpec;

/** A stored model, as it was written and compiled. The digest is that of its stored JSON. */
public record CatalogModel(String id, String digest, ModelSpec spec, Model model) {}

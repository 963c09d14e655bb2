package dev.priory.ehr.fhir.merge;

import dev.priory.ehr.fhir.read.Topic;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;

/** Something that a patient's record lacks, or holds only under an assumption. */
public record RecordNote(Kind kind, String resource, String reason, Topic topic) {
    public enum Kind {
        /** The model needs it, or may, and it could not be taken. A card gives no number. */
        REFUSED,
        LEFT_OUT,
        ASSUMED
    }

    public String message() {
        return resource + (kind == Kind.ASSUMED ? ": " : " was left out: ") + reason;
    }

    /** One note for all resources that were taken under one assumption, or left out for one reason. */
    public static List<RecordNote> summarised(List<RecordNote> notes) {
        return notes.stream()
                .collect(Collectors.groupingBy(
                        note -> List.of(note.kind(), note.reason(), note.kind() == Kind.REFUSED ? note.resource() : ""),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values()
                .stream()
                .map(alike -> {
                    RecordNote first = alike.get(0);
                    return alike.size() == 1
                            ? first
                            : new RecordNote(
                                    first.kind(),
                                    first.resource() + " (with " + (alike.size() - 1) + " more like it)",
                                    first.reason(),
                                    first.topic());
                })
                .toList();
    }
}

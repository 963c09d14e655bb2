package dev.priory;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    /** Each row may use only the rows before it. A subpackage belongs to its parent's row. */
    static final List<String> ROWS = Stream.of(
                    "engine.parallel",
                    "engine.expression",
                    "engine.ode",
                    "engine.weights",
                    "engine.numerics",
                    "engine.report",
                    "engine.patient",
                    "engine.distribution",
                    "engine.model",
                    "engine.mcmc",
                    "engine.likelihood",
                    "engine.errors",
                    "engine.prior",
                    "engine.posterior",
                    "engine.advice",
                    "engine.nodes",
                    "engine.methods",
                    "engine.checks",
                    "engine.selection",
                    "engine.smooth",
                    "engine.fit",
                    "deconvolve",
                    "platform",
                    "catalog",
                    "population",
                    "priors",
                    "estimation",
                    "prediction",
                    "ehr",
                    "dashboard",
                    "demo")
            .map(row -> "dev.priory." + row + "..")
            .toList();

    private static final JavaClasses MAIN = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("dev.priory");

    @Test
    void everyClassBelongsToARow() {
        classes()
                .that()
                .resideOutsideOfPackage("dev.priory")
                .should()
                .resideInAnyPackage(ROWS.toArray(String[]::new))
                .check(MAIN);
    }

    @Test
    void eachRowUsesOnlyTheRowsBeforeIt() {
        for (int row = 0; row < ROWS.size() - 1; row++) {
            noClasses()
                    .that()
                    .resideInAPackage(ROWS.get(row))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(ROWS.subList(row + 1, ROWS.size()).toArray(String[]::new))
                    .allowEmptyShould(true)
                    .check(MAIN);
        }
    }

    /** This also orders the packages within a row, such as a parent and its subpackages. */
    @Test
    void noPackagesUseEachOtherInACycle() {
        slices().matching("dev.priory.(**)").should().beFreeOfCycles().check(MAIN);
    }

    @Test
    void theEngineKnowsNoSpringSqlOrJson() {
        noClasses()
                .that()
                .resideInAPackage("dev.priory.engine..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "org.springframework..",
                        "jakarta..",
                        "org.hibernate..",
                        "java.sql..",
                        "javax.sql..",
                        "tools.jackson..",
                        "com.fasterxml..",
                        "io.swagger..")
                .check(MAIN);
    }

    @Test
    void theEngineReadsNoClock() {
        noClasses()
                .that()
                .resideInAPackage("dev.priory.engine..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("java.time..")
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(java.util.Date.class, java.util.Calendar.class)
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callMethod(System.class, "nanoTime")
                .check(MAIN);
    }

    @Test
    void everyPackageIsNullMarked() {
        assertThat(MAIN.stream()
                        .map(JavaClass::getPackage)
                        .distinct()
                        .filter(p -> !p.isAnnotatedWith(NullMarked.class))
                        .map(p -> p.getName()))
                .isEmpty();
    }
}

package dev.priory.population.units;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnitsTest {
    @ParameterizedTest
    @CsvSource(textBlock = """
        ng/mL, mg/L, 0.001
        µg/ml, mg/L, 1
        μg/dL, ug/L, 10
        mcg/mL, mg/L, 1
        milligrams/milliliter, g/L, 1
        Kilogram, g, 1000
        mg/100mL, mg/L, 10
        mg/100 ml, mg/dL, 1
        NG/ML, ug/L, 1
        mg/ML, g/L, 1
        micromol/L, nmol / l, 1000
        nM, pmol/L, 1000
        mIU/mL, IU/L, 1
        MIU/ML, IU/L, 1
        mIE/ml, [iU]/L, 1
        E/l, m[IU]/mL, 1
        m[IU]/L, m[IU]/mL, 0.001
        [IU]/mL, m[IU]/mL, 1000
        [lb_av], kg, 0.45359237
        lbs, kg, 0.45359237
        mL/min, L/h, 0.06
        mg/kg/d, ug/g/wk, 7
        mL/min/1.73 m², mL/min/{1.73_m2}, 1
        10*9/L, /uL, 1000
        mmHg, kPa, 0.133322
        Cel, °C, 1
            mL/min/{1.73m2}, mL/min/{1.73_m2}, 1
            mL/min/1.73sqm, mL/min/1.73m2, 1
            %{vol}, %, 1
            ug{vancomycin}/mL, mg/L, 1
            {cells}/uL, 10*9/L, 0.001
            years, a, 1
            months, d, 30.4375
            in, cm, 2.54
            oz, g, 28.349523125
        """)
    void spellingsConvertExactly(String sent, String wanted, double factor) {
        assertThat(Units.conversion(sent, wanted, null).apply(1)).isEqualTo(factor);
    }

    /** Published factors for estradiol, progesterone, theophylline and creatinine, which have three or four digits. */
    @ParameterizedTest
    @CsvSource({
        "pg/mL, pmol/L, 272.38, 3.671",
        "nmol/L, ng/mL, 314.46, 0.3145",
        "ug/mL, umol/L, 180.16, 5.55",
        "mg/dL, umol/L, 113.12, 88.4"
    })
    void massAndMolesConvertThroughTheMolarMass(String sent, String wanted, double molarMass, double factor) {
        assertThat(Units.conversion(sent, wanted, molarMass).apply(1)).isCloseTo(factor, withinPercentage(0.02));
        assertThatThrownBy(() -> Units.conversion(sent, wanted, null)).hasMessageContaining("molarMass");
    }

    @ParameterizedTest
    @CsvSource({
        "IU/L, mol/L",
        "IU/L, mg/L",
        "U/L, IU/L",
        "mU/mL, IU/L",
        "meq/L, mmol/L",
        "mL, mg",
        "mg/kg, mg",
        "mmol/mol, %",
        "mL/min/{1.73_m2}, mL/min",
        "{tablet}, mg",
        "ug{FEU}/mL, ug{DDU}/mL",
        "{tablet}, {capsule}",
        "mg/{tablet}, mg",
        "[degF], Cel",
        "Cel, K",
        "G/L, g/L",
        "MIU, IU",
        "mg/, mg",
        "mg/L), mg/L",
        "10*999999999, 1",
        "g/0, g",
        "'', mg",
        "furlongs, cm"
    })
    void whatDoesNotConvertIsRefused(String sent, String wanted) {
        assertThatThrownBy(() -> Units.conversion(sent, wanted, 100.0)).isInstanceOf(UnreadableException.class);
    }
}

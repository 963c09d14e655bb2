id: gyncycle
description: >-
  GynCycle, the model of the human menstrual cycle by Röblitz and others (Journal of Theoretical Biology 321, 2013), with
  the GnRH antagonist cetrorelix and the agonist nafarelin. The prior is that of Klebanov, Sikorski, Schütte and Röblitz
  (ZIB Report 16-57). Count days so that the LH peak falls on day 15. The treatments are illustrative, not clinical protocols.
timeUnit: d
tolerance: 0.001
parameters:
  # Each rate and threshold is uniform from 0 to 5 times its published value. Its description is its symbol in BioModels 494.
  # LH
  lhBaseSynthesis: {prior: {distribution: uniform, min: 0, max: 36549.57938}, nominal: 7309.915876, description: b_syn_LH}
  lhSynthesisByE2: {prior: {distribution: uniform, min: 0, max: 36549.57938}, nominal: 7309.915876, description: k_E2_LH}
  lhE2Threshold: {prior: {distribution: uniform, min: 0, max: 961.0205}, nominal: 192.2041, description: T_E2_LH}
  lhP4Threshold: {prior: {distribution: uniform, min: 0, max: 11.854}, nominal: 2.3708, description: T_P4_LH}
  lhBaseRelease: {prior: {distribution: uniform, min: 0, max: 0.02380123501}, nominal: 0.004760247002, description: b_rel_LH}
  lhReleaseByGnrh: {prior: {distribution: uniform, min: 0, max: 0.9520762485}, nominal: 0.1904152497, description: k_GR_LH}
  lhGnrhThreshold: {prior: {distribution: uniform, min: 0, max: 0.0015}, nominal: 0.0003, description: T_GR_LH}
  bloodVolume: {prior: {distribution: uniform, min: 0, max: 25}, nominal: 5, description: V_blood}
  lhBinding: {prior: {distribution: uniform, min: 0, max: 10.7150528}, nominal: 2.14301056, description: k_on_LH}
  lhClearance: {prior: {distribution: uniform, min: 0, max: 374.25272955}, nominal: 74.85054591, description: k_cl_LH}
  lhRecycling: {prior: {distribution: uniform, min: 0, max: 344.7467335}, nominal: 68.9493467, description: k_recy_LH}
  lhDesensitisation: {prior: {distribution: uniform, min: 0, max: 916.8158225}, nominal: 183.3631645, description: k_des_LH}
  # FSH
  fshSynthesis: {prior: {distribution: uniform, min: 0, max: 110645.2479}, nominal: 22129.04958, description: k_Ih_FSH}
  fshInhibinAThreshold: {prior: {distribution: uniform, min: 0, max: 479.05}, nominal: 95.81, description: T_IhA}
  fshInhibinBThreshold: {prior: {distribution: uniform, min: 0, max: 350}, nominal: 70, description: T_IhB}
  fshFrequencyThreshold: {prior: {distribution: uniform, min: 0, max: 50}, nominal: 10, description: T_freq_FSH}
  fshBaseRelease: {prior: {distribution: uniform, min: 0, max: 0.28494719885}, nominal: 0.05698943977, description: b_rel_FSH}
  fshReleaseByGnrh: {prior: {distribution: uniform, min: 0, max: 1.3600769645}, nominal: 0.2720153929, description: k_GR_FSH}
  fshGnrhThreshold: {prior: {distribution: uniform, min: 0, max: 0.0015}, nominal: 0.0003, description: T_GR_FSH}
  fshBinding: {prior: {distribution: uniform, min: 0, max: 17.64453195}, nominal: 3.52890639, description: k_on_FSH}
  fshClearance: {prior: {distribution: uniform, min: 0, max: 571.2367995}, nominal: 114.2473599, description: k_cl_FSH}
  fshRecycling: {prior: {distribution: uniform, min: 0, max: 305.14587435}, nominal: 61.02917487, description: k_recy_FSH}
  fshDesensitisation: {prior: {distribution: uniform, min: 0, max: 691.5160195}, nominal: 138.3032039, description: k_des_FSH}
  # Follicles
  sensitivityGain: {prior: {distribution: uniform, min: 0, max: 1.093028459}, nominal: 0.2186056918, description: k_s}
  sensitivityFshThreshold: {prior: {distribution: uniform, min: 0, max: 15}, nominal: 3, description: T_FSH_s}
  sensitivityLoss: {prior: {distribution: uniform, min: 0, max: 6.713352425}, nominal: 1.342670485, description: k_cl_s}
  sensitivityP4Threshold: {prior: {distribution: uniform, min: 0, max: 6.174}, nominal: 1.2348, description: T_P4_s}
  recruitment: {prior: {distribution: uniform, min: 0, max: 18.30902094}, nominal: 3.661804188, description: k_AF1}
  recruitmentThreshold: {prior: {distribution: uniform, min: 0, max: 3.040605}, nominal: 0.608121, description: T_FSHR_AF1}
  antral1To2: {prior: {distribution: uniform, min: 0, max: 6.10300698}, nominal: 1.220601396, description: k_AF1_AF2}
  antral2To3: {prior: {distribution: uniform, min: 0, max: 24.411580455}, nominal: 4.882316091, description: k_AF2_AF3}
  lhSignalScale: {prior: {distribution: uniform, min: 0, max: 13.631}, nominal: 2.7262, description: SF_LHR}
  antral3Growth: {prior: {distribution: uniform, min: 0, max: 0.610300698}, nominal: 0.1220601396, description: k_AF3_AF3}
  antralCapacity: {prior: {distribution: uniform, min: 0, max: 50}, nominal: 10, description: SeF_max}
  antral3To4: {prior: {distribution: uniform, min: 0, max: 610.300698}, nominal: 122.0601396, description: k_AF3_AF4}
  antral4Growth: {prior: {distribution: uniform, min: 0, max: 61.0300698}, nominal: 12.20601396, description: k_A42_AF4}
  antral4ToPreovulatory: {prior: {distribution: uniform, min: 0, max: 1663.7730445}, nominal: 332.7546089, description: k_AF4_PrF}
  preovulatoryLoss: {prior: {distribution: uniform, min: 0, max: 610.300698}, nominal: 122.0601396, description: k_cl_PrF}
  ovulation: {prior: {distribution: uniform, min: 0, max: 39.921693215}, nominal: 7.984338643, description: k_OvF}
  ovulationThreshold: {prior: {distribution: uniform, min: 0, max: 15}, nominal: 3, description: T_PrF_OvF}
  ovulatoryLoss: {prior: {distribution: uniform, min: 0, max: 61.0300698}, nominal: 12.20601396, description: k_cl_OvF}
  # Corpus luteum
  scarFormation: {prior: {distribution: uniform, min: 0, max: 6.041703955}, nominal: 1.208340791, description: k_Sc1}
  scarThreshold: {prior: {distribution: uniform, min: 0, max: 0.1}, nominal: 0.02, description: T_OvF_Sc1}
  scar1To2: {prior: {distribution: uniform, min: 0, max: 6.10300698}, nominal: 1.220601396, description: k_Sc1_Sc2}
  scar2ToLuteal: {prior: {distribution: uniform, min: 0, max: 4.7905852875}, nominal: 0.9581170575, description: k_Sc2_Lut1}
  luteal1To2: {prior: {distribution: uniform, min: 0, max: 4.6236799715}, nominal: 0.9247359943, description: k_Lut1_Lut2}
  luteal2To3: {prior: {distribution: uniform, min: 0, max: 3.7838285305}, nominal: 0.7567657061, description: k_Lut2_Lut3}
  luteal3To4: {prior: {distribution: uniform, min: 0, max: 3.0514587435}, nominal: 0.6102917487, description: k_Lut3_Lut4}
  luteal4Loss: {prior: {distribution: uniform, min: 0, max: 2.714202613}, nominal: 0.5428405226, description: k_cl_Lut4}
  luteolysisByGnrh: {prior: {distribution: uniform, min: 0, max: 100}, nominal: 20, description: m_GR_Lut}
  luteolysisThreshold: {prior: {distribution: uniform, min: 0, max: 0.004}, nominal: 0.0008, description: T_GR_Lut}
  # Estradiol and progesterone
  e2Base: {prior: {distribution: uniform, min: 0, max: 257.7904063}, nominal: 51.55808126, description: b_E2}
  e2FromAntral2: {prior: {distribution: uniform, min: 0, max: 10.472525505}, nominal: 2.094505101, description: k_AF2_E2}
  e2FromAntral3: {prior: {distribution: uniform, min: 0, max: 46.4}, nominal: 9.28, description: k_AF3_E2}
  e2FromAntral4: {prior: {distribution: uniform, min: 0, max: 17401.35}, nominal: 3480.27, description: k_AF4_E2}
  e2FromPreovulatory: {prior: {distribution: uniform, min: 0, max: 4.86}, nominal: 0.972, description: k_PrF_E2}
  e2FromLuteal1: {prior: {distribution: uniform, min: 0, max: 8568.551995}, nominal: 1713.710399, description: k_Lut1_E2}
  e2FromLuteal4: {prior: {distribution: uniform, min: 0, max: 43375.693575}, nominal: 8675.138715, description: k_Lut4_E2}
  e2Clearance: {prior: {distribution: uniform, min: 0, max: 26.17504922}, nominal: 5.235009844, description: k_cl_E2}
  p4Base: {prior: {distribution: uniform, min: 0, max: 4.7131734385}, nominal: 0.9426346877, description: b_P4}
  p4FromLuteal4: {prior: {distribution: uniform, min: 0, max: 3808.2155005}, nominal: 761.6431001, description: k_Lut4_P4}
  p4Clearance: {prior: {distribution: uniform, min: 0, max: 25.6479327}, nominal: 5.12958654, description: k_cl_P4}
  # Inhibins
  inhibinABase: {prior: {distribution: uniform, min: 0, max: 7.22614999}, nominal: 1.445229998, description: b_IhA}
  inhibinAFromPreovulatory: {prior: {distribution: uniform, min: 0, max: 11.424735995}, nominal: 2.284947199, description: k_PrF_IhA}
  inhibinAFromScar1: {prior: {distribution: uniform, min: 0, max: 300}, nominal: 60, description: k_Sc1_IhA}
  inhibinAFromLuteal1: {prior: {distribution: uniform, min: 0, max: 900}, nominal: 180, description: k_Lut1_IhA}
  inhibinAFromLuteal2: {prior: {distribution: uniform, min: 0, max: 141.055128}, nominal: 28.2110256, description: k_Lut2_IhA}
  inhibinAFromLuteal3: {prior: {distribution: uniform, min: 0, max: 1084.25}, nominal: 216.85, description: k_Lut3_IhA}
  inhibinAFromLuteal4: {prior: {distribution: uniform, min: 0, max: 571.2367995}, nominal: 114.2473599, description: k_Lut4_IhA}
  inhibinATransfer: {prior: {distribution: uniform, min: 0, max: 21.43592268}, nominal: 4.287184536, description: k_IhA}
  inhibinAEffectLoss: {prior: {distribution: uniform, min: 0, max: 0.9945}, nominal: 0.1989, description: k_cl_IhAe}
  inhibinBBase: {prior: {distribution: uniform, min: 0, max: 447.4673349}, nominal: 89.49346698, description: b_IhB}
  inhibinBFromAntral2: {prior: {distribution: uniform, min: 0, max: 2237.3366745}, nominal: 447.4673349, description: k_AF2_IhB}
  inhibinBFromScar2: {prior: {distribution: uniform, min: 0, max: 671201.0025}, nominal: 134240.2005, description: k_Sc2_IhB}
  inhibinBClearance: {prior: {distribution: uniform, min: 0, max: 862.2695545}, nominal: 172.4539109, description: k_cl_IhB}
  # GnRH pulses
  baseFrequency: {prior: {distribution: uniform, min: 0, max: 80}, nominal: 16, description: f_0}
  frequencyP4Threshold: {prior: {distribution: uniform, min: 0, max: 6}, nominal: 1.2, description: T_P4_freq}
  frequencyByE2: {prior: {distribution: uniform, min: 0, max: 5}, nominal: 1, description: m_E2_freq}
  frequencyE2Threshold: {prior: {distribution: uniform, min: 0, max: 1100}, nominal: 220, description: T_E2_freq}
  baseMass: {prior: {distribution: uniform, min: 0, max: 0.027965}, nominal: 0.005593, description: a_0}
  massE2HighThreshold: {prior: {distribution: uniform, min: 0, max: 1100}, nominal: 220, description: T_E2_mass_1}
  massE2LowThreshold: {prior: {distribution: uniform, min: 0, max: 48}, nominal: 9.6, description: T_E2_mass_2}
  # The states on day 0
  lhPituitaryStart: {prior: {distribution: mixture, group: start, min: 0}, nominal: 261119, description: LH_Pit on day 0}
  lhBloodStart: {prior: {distribution: mixture, group: start, min: 0}, nominal: 2.667, description: LH_bld on day 0}
  lhReceptorStart: {prior: {distribution: mixture, group: start, min: 0}, nominal: 8.41, description: R_LH on day 0}
  lhComplexStart: {prior: {distribution: mixture, group: start, min: 0}, nominal: 0.263, description: LH_R on day 0}
  lhReceptorDesensitisedStart: {prior: {distribution: mixture, group: start, min: 0}, nominal: 0.699, description: R_LH_des on day 0}
  fshPituitaryStart: {prior: {distribution: mixture, group: start, min: 0}, nominal: 48627.2, description: FSH_pit on day 0}
  fshBloodStart: {prior: {distribution: mixture, group: start, min: 0}, nominal: 4.1, description: FSH_bld on day 0}
  fshReceptorStart: {prior: {distribution: mixture, group: start, min: 0}, nominal: 6.341, description: R_FSH on day 0}
  fshComplexStart: {prior: {distribution: mixture, group: start, min: 0}, nominal: 0.662, description: FSH_R on day 0}
  fshReceptorDesensitisedStart: {prior: {distribution: mixture, group: start, min: 0}, nominal: 1.497, description: R_FSH_des on day 0}
  lhSensitivityStart: {prior: {distribution: mixture, group: start, min: 0}, nominal: 0.119, description: R_Foll on day 0}
  antral1Start: {prior: {distribution: mixture, group: start, min: 0}, nominal: 2.26, description: AF1 on day 0}
  antral2Start: {prior: {distribution: mixture, group: start, min: 0}, nominal: 19.92, description: AF2 on day 0}
  antral3Start: {prior: {distribution: mixture, group: start, min: 0}, nominal: 0.504, description: AF3 on day 0}
  antral4Start: {prior: {distribution: mixture, group: start, min: 0}, nominal: 1.604e-5, description: AF4 on day 0}
  preovulatoryStart: {prior: {distribution: mixture, group: start, min: 0}, nominal: 0.244, description: PrF on day 0}
  ovulatoryStart: {prior: {distribution: mixture, group: start, min: 0}, nominal: 7.652e-19, description: OvF on day 0}
  scar1Start: {prior: {distribution: mixture, group: start, min: 0}, nominal: 1.098e-8, description: Sc1 on day 0}
  scar2Start: {prior: {distribution: mixture, group: start, min: 0}, nominal: 2.171e-6, description: Sc2 on day 0}
  luteal1Start: {prior: {distribution: mixture, group: start, min: 0}, nominal: 2.762e-5, description: Lut1 on day 0}
  luteal2Start: {prior: {distribution: mixture, group: start, min: 0}, nominal: 0.0003772, description: Lut2 on day 0}
  luteal3Start: {prior: {distribution: mixture, group: start, min: 0}, nominal: 0.00334, description: Lut3 on day 0}
  luteal4Start: {prior: {distribution: mixture, group: start, min: 0}, nominal: 0.01385, description: Lut4 on day 0}
  e2Start: {prior: {distribution: mixture, group: start, min: 0}, nominal: 45, description: E2 on day 0}
  p4Start: {prior: {distribution: mixture, group: start, min: 0}, nominal: 2.41, description: P4 on day 0}
  inhibinAStart: {prior: {distribution: mixture, group: start, min: 0}, nominal: 1.07, description: InhA on day 0}
  inhibinAEffectStart: {prior: {distribution: mixture, group: start, min: 0}, nominal: 86.84, description: InhA_delay on day 0}
  inhibinBStart: {prior: {distribution: mixture, group: start, min: 0}, nominal: 52.18, description: InhB on day 0}
  gnrhStart: {prior: {distribution: mixture, group: start, min: 0}, nominal: 0.00326, description: GnRH on day 0}
  receptorStart: {prior: {distribution: mixture, group: start, min: 0}, nominal: 0.00928, description: R_GnRH_a on day 0}
  receptorInactiveStart: {prior: {distribution: mixture, group: start, min: 0}, nominal: 0.0009409, description: R_GnRH_i on day 0}
  gnrhComplexStart: {prior: {distribution: mixture, group: start, min: 0}, nominal: 1.447e-5, description: GnRH_R_a on day 0}
  gnrhComplexInactiveStart: {prior: {distribution: mixture, group: start, min: 0}, nominal: 1.294e-5, description: GnRH_R_i on day 0}
constants:
  # GnRH and its receptor
  gnrhDecay: 0.4474673349
  gnrhBinding: 322.1764811
  gnrhUnbinding: 644.3529622
  receptorSynthesis: 8.949346698e-5
  receptorDecay: 0.08949346698
  receptorInternalisation: 3.221764811
  receptorRecycling: 32.21764811
  complexInactivation: 32.21764811
  complexActivation: 3.222
  complexDissociation: 32.21764811
  complexDecay: 0.008949346698
  # Nafarelin
  agonistAbsorption: 54.2
  agonistVolume: 38.12
  agonistClearance: 2.65
  agonistBinding: 322.18
  agonistUnbinding: 644.35
  agonistInactivation: 32.22
  agonistActivation: 3.22
  agonistDissociation: 32.22
  agonistComplexDecay: 0.009
  # Cetrorelix
  antagonistAbsorption: 45.56
  antagonistVolume: 34.9
  antagonistClearance: 5
  antagonistToTissue: 3.216
  antagonistFromTissue: 4.76
  antagonistBinding: 322.18
  antagonistUnbinding: 644.35
  antagonistComplexDecay: 0.009
definitions:
  # Each drive is (level / threshold)^n with a fixed Hill exponent n. drive / (1 + drive) stimulates, 1 / (1 + drive) inhibits.
  activeComplex: gnrhComplex + agonistComplex
  lhE2Drive: (e2 / lhE2Threshold)^10
  lhP4Drive: p4 / lhP4Threshold
  lhGnrhDrive: (activeComplex / lhGnrhThreshold)^5
  fshInhibinDrive: (inhibinAEffect / fshInhibinAThreshold)^5 + (inhibinB / fshInhibinBThreshold)^2
  fshFrequencyDrive: (pulseFrequency / fshFrequencyThreshold)^3
  fshGnrhDrive: (activeComplex / fshGnrhThreshold)^2
  sensitivityFshDrive: (fshBlood / sensitivityFshThreshold)^5
  sensitivityP4Drive: (p4 / sensitivityP4Threshold)^5
  recruitmentDrive: (fshComplex / recruitmentThreshold)^3
  ovulationDrive: (preovulatory / ovulationThreshold)^10
  scarDrive: (ovulatory / scarThreshold)^10
  luteolysisDrive: (activeComplex / luteolysisThreshold)^5
  frequencyP4Drive: (p4 / frequencyP4Threshold)^2
  frequencyE2Drive: (e2 / frequencyE2Threshold)^10
  massHighDrive: (e2 / massE2HighThreshold)^2
  massLowDrive: e2 / massE2LowThreshold
  # Hypothalamus and pituitary
  pulseFrequency: baseFrequency / (1 + frequencyP4Drive) * (1 + frequencyByE2 * (frequencyE2Drive / (1 + frequencyE2Drive)))
  pulseMass: baseMass * (massHighDrive / (1 + massHighDrive) + 1 / (1 + massLowDrive))
  gnrhUptake: gnrhBinding * gnrh * receptor - gnrhUnbinding * gnrhComplex
  agonistUptake: agonistBinding * agonist * receptor - agonistUnbinding * agonistComplex
  antagonistUptake: antagonistBinding * antagonist * receptor - antagonistUnbinding * antagonistComplex
  receptorFlow: receptorInternalisation * receptor - receptorRecycling * receptorInactive
  gnrhComplexFlow: complexInactivation * gnrhComplex - complexActivation * gnrhComplexInactive
  agonistComplexFlow: agonistInactivation * agonistComplex - agonistActivation * agonistComplexInactive
  antagonistTissueFlow: antagonistToTissue * antagonist - antagonistFromTissue * antagonistTissue
  lhRelease: (lhBaseRelease + lhReleaseByGnrh * (lhGnrhDrive / (1 + lhGnrhDrive))) * lhPituitary
  fshRelease: (fshBaseRelease + fshReleaseByGnrh * (fshGnrhDrive / (1 + fshGnrhDrive))) * fshPituitary
  # Ovary
  lhUptake: lhBinding * lhBlood * lhReceptor
  fshUptake: fshBinding * fshBlood * fshReceptor
  lhSignal: lhComplex / lhSignalScale
  antral1Outflow: antral1To2 * fshComplex * antral1
  antral2Outflow: antral2To3 * lhSignal^3.68896 * lhSensitivity * antral2
  antral3Outflow: antral3To4 * lhSignal^5 * lhSensitivity * antral3
  antral4Outflow: antral4ToPreovulatory * lhSignal * lhSensitivity * antral4
  ovulationSignal: lhSignal^6 * lhSensitivity
  luteolysis: 1 + luteolysisByGnrh * (luteolysisDrive / (1 + luteolysisDrive))
states:
  # The scales suit the hormones' accuracy: large for fast states that follow others, small for those that time the surge.
  lhPituitary:
    initial: lhPituitaryStart
    rate: (lhBaseSynthesis + lhSynthesisByE2 * (lhE2Drive / (1 + lhE2Drive))) / (1 + lhP4Drive) - lhRelease
    scale: 30000
  lhBlood:
    initial: lhBloodStart
    rate: lhRelease / bloodVolume - lhUptake - lhClearance * lhBlood
    scale: 200
    unit: IU/L
  lhReceptor:
    initial: lhReceptorStart
    rate: lhRecycling * lhReceptorDesensitised - lhUptake
    scale: 20
  lhComplex:
    initial: lhComplexStart
    rate: lhUptake - lhDesensitisation * lhComplex
    scale: 8
  lhReceptorDesensitised:
    initial: lhReceptorDesensitisedStart
    rate: lhDesensitisation * lhComplex - lhRecycling * lhReceptorDesensitised
    scale: 10
  fshPituitary:
    initial: fshPituitaryStart
    rate: fshSynthesis / ((1 + fshInhibinDrive) * (1 + fshFrequencyDrive)) - fshRelease
    scale: 6000
  fshBlood:
    initial: fshBloodStart
    rate: fshRelease / bloodVolume - fshUptake - fshClearance * fshBlood
    scale: 4
    unit: IU/L
  fshReceptor:
    initial: fshReceptorStart
    rate: fshRecycling * fshReceptorDesensitised - fshUptake
    scale: 10
  fshComplex:
    initial: fshComplexStart
    rate: fshUptake - fshDesensitisation * fshComplex
    scale: 0.4
  fshReceptorDesensitised:
    initial: fshReceptorDesensitisedStart
    rate: fshDesensitisation * fshComplex - fshRecycling * fshReceptorDesensitised
    scale: 3
  lhSensitivity:
    initial: lhSensitivityStart
    rate: >-
      sensitivityGain * (sensitivityFshDrive / (1 + sensitivityFshDrive))
      - sensitivityLoss * (sensitivityP4Drive / (1 + sensitivityP4Drive)) * lhSensitivity
    scale: 8
  antral1:
    initial: antral1Start
    rate: recruitment * (recruitmentDrive / (1 + recruitmentDrive)) - antral1Outflow
    scale: 1
  antral2:
    initial: antral2Start
    rate: antral1Outflow - antral2Outflow
    scale: 20
  antral3:
    initial: antral3Start
    rate: antral2Outflow + antral3Growth * fshComplex * antral3 * (1 - antral3 / antralCapacity) - antral3Outflow
    scale: 3
  antral4:
    initial: antral4Start
    rate: antral3Outflow + antral4Growth * lhSignal^2 * antral4 * (1 - antral4 / antralCapacity) - antral4Outflow
    scale: 0.0008
  preovulatory:
    initial: preovulatoryStart
    rate: antral4Outflow - preovulatoryLoss * ovulationSignal * preovulatory
    scale: 0.06
  ovulatory:
    initial: ovulatoryStart
    rate: ovulation * ovulationSignal * (ovulationDrive / (1 + ovulationDrive)) - ovulatoryLoss * ovulatory
    scale: 0.02
  scar1:
    initial: scar1Start
    rate: scarFormation * (scarDrive / (1 + scarDrive)) - scar1To2 * scar1
    scale: 0.2
  scar2:
    initial: scar2Start
    rate: scar1To2 * scar1 - scar2ToLuteal * scar2
    scale: 0.04
  luteal1:
    initial: luteal1Start
    rate: scar2ToLuteal * scar2 - luteolysis * (luteal1To2 * luteal1)
    scale: 0.008
  luteal2:
    initial: luteal2Start
    rate: luteolysis * (luteal1To2 * luteal1 - luteal2To3 * luteal2)
    scale: 0.01
  luteal3:
    initial: luteal3Start
    rate: luteolysis * (luteal2To3 * luteal2 - luteal3To4 * luteal3)
    scale: 0.04
  luteal4:
    initial: luteal4Start
    rate: luteolysis * (luteal3To4 * luteal3 - luteal4Loss * luteal4)
    scale: 0.04
  e2:
    initial: e2Start
    rate: >-
      e2Base + e2FromAntral2 * antral2 + (e2FromAntral3 * antral3 + e2FromPreovulatory * preovulatory) * lhBlood
      + e2FromAntral4 * antral4 + e2FromLuteal1 * luteal1 + e2FromLuteal4 * luteal4 - e2Clearance * e2
    scale: 40
    unit: pg/mL
  p4:
    initial: p4Start
    rate: p4Base + p4FromLuteal4 * luteal4 - p4Clearance * p4
    scale: 2
    unit: ng/mL
  inhibinA:
    initial: inhibinAStart
    rate: >-
      inhibinABase + inhibinAFromPreovulatory * preovulatory + inhibinAFromScar1 * scar1
      + inhibinAFromLuteal1 * luteal1 + inhibinAFromLuteal2 * luteal2 + inhibinAFromLuteal3 * luteal3
      + inhibinAFromLuteal4 * luteal4 - inhibinATransfer * inhibinA
    scale: 2
  inhibinAEffect:
    initial: inhibinAEffectStart
    rate: inhibinATransfer * inhibinA - inhibinAEffectLoss * inhibinAEffect
    scale: 40
  inhibinB:
    initial: inhibinBStart
    rate: inhibinBBase + inhibinBFromAntral2 * antral2 + inhibinBFromScar2 * scar2 - inhibinBClearance * inhibinB
    scale: 10
  gnrh:
    initial: gnrhStart
    rate: pulseFrequency * pulseMass - gnrhUptake - gnrhDecay * gnrh
    scale: 0.9
  receptor:
    initial: receptorStart
    rate: -gnrhUptake - receptorFlow - agonistUptake - antagonistUptake
    scale: 0.09
  receptorInactive:
    initial: receptorInactiveStart
    rate: >-
      receptorSynthesis + receptorFlow + complexDissociation * gnrhComplexInactive
      + agonistDissociation * agonistComplexInactive - receptorDecay * receptorInactive
    scale: 0.003
  gnrhComplex:
    initial: gnrhComplexStart
    rate: gnrhUptake - gnrhComplexFlow
    scale: 0.0002
  gnrhComplexInactive:
    initial: gnrhComplexInactiveStart
    rate: gnrhComplexFlow - (complexDissociation + complexDecay) * gnrhComplexInactive
    scale: 0.0002
  agonistDepot:
    initial: 0
    rate: -agonistAbsorption * agonistDepot
    scale: 10
    unit: ug
  agonist:
    initial: 0
    rate: agonistAbsorption / agonistVolume * agonistDepot - agonistUptake - agonistClearance * agonist
    scale: 0.01
  agonistComplex:
    initial: 0
    rate: agonistUptake - agonistComplexFlow
    scale: 3.0e-5
  agonistComplexInactive:
    initial: 0
    rate: agonistComplexFlow - (agonistDissociation + agonistComplexDecay) * agonistComplexInactive
    scale: 0.0001
  antagonistDepot:
    initial: 0
    rate: -antagonistAbsorption * antagonistDepot
    scale: 2000
    unit: ug
  antagonist:
    initial: 0
    rate: >-
      antagonistAbsorption / antagonistVolume * antagonistDepot - antagonistUptake - antagonistTissueFlow
      - antagonistClearance * antagonist
    scale: 3
  antagonistTissue:
    initial: 0
    rate: antagonistTissueFlow
    scale: 3
  antagonistComplex:
    initial: 0
    rate: antagonistUptake - antagonistComplexDecay * antagonistComplex
    scale: 0.06
inputs:
  cetrorelix: {state: antagonistDepot, unit: ug, description: GnRH antagonist}
  nafarelin: {state: agonistDepot, unit: ug, description: GnRH agonist}
observables:
  # Each error is a tenth of the hormone's magnitude.
  LH: {value: lhBlood, unit: IU/L, error: {sd: 12}, codes: [10501-5]}
  FSH: {value: fshBlood, unit: IU/L, error: {sd: 1}, codes: [15067-2]}
  E2: {value: e2, unit: pg/mL, error: {sd: 40}, molarMass: 272.38, codes: [2243-4, 14715-7]}
  P4: {value: p4, unit: ng/mL, error: {sd: 1.5}, molarMass: 314.46, codes: [2839-9, 14890-8]}
treatments:
  cetrorelix-250:
    description: Illustrative. 250 ug of cetrorelix daily on days 10 to 15, to keep LH under 20 IU/L from day 10 to day 16.
    doses: [{time: 10, input: cetrorelix, amount: 250, count: 6, interval: 1}]
    success: peak(LH, 10, 16) < 20
  cetrorelix-1000:
    description: Illustrative. 1,000 ug of cetrorelix daily on days 10 to 15, to keep LH under 20 IU/L from day 10 to day 16.
    doses: [{time: 10, input: cetrorelix, amount: 1000, count: 6, interval: 1}]
    success: peak(LH, 10, 16) < 20
  nafarelin-trigger:
    description: Illustrative. 100 ug of nafarelin on day 12, to raise LH above 40 IU/L within two days.
    doses: [{time: 12, input: nafarelin, amount: 100}]
    success: peak(LH, 12, 14) > 40
mixtures:
  # One component for each of the days 0 to 30 of the nominal cycle. The sd is that of each state over those days.
  start:
    parameters: [lhPituitaryStart, lhBloodStart, lhReceptorStart, lhComplexStart, lhReceptorDesensitisedStart,
      fshPituitaryStart, fshBloodStart, fshReceptorStart, fshComplexStart, fshReceptorDesensitisedStart,
      lhSensitivityStart, antral1Start, antral2Start, antral3Start, antral4Start, preovulatoryStart, ovulatoryStart,
      scar1Start, scar2Start, luteal1Start, luteal2Start, luteal3Start, luteal4Start, e2Start, p4Start, inhibinAStart,
      inhibinAEffectStart, inhibinBStart, gnrhStart, receptorStart, receptorInactiveStart, gnrhComplexStart,
      gnrhComplexInactiveStart]
    sd: [18760, 21.17, 1.705, 0.4665, 1.239, 11880, 1.965, 0.6718, 0.2058, 0.466, 0.9107, 0.1464, 15.04, 1.67, 0.03181,
      0.5313, 0.02431, 0.04388, 0.03956, 0.03197, 0.03447, 0.03686, 0.03558, 81.53, 5.268, 3.749, 48.7, 35.69, 0.02152,
      0.0002266, 5.681e-5, 8.802e-5, 7.969e-5]
    components:
      - mean: [261100, 2.667, 8.41, 0.263, 0.699, 48630, 4.1, 6.341, 0.662, 1.497, 0.119, 2.26, 19.92, 0.504, 1.604e-5,
          0.244, 0, 1.098e-8, 2.171e-6, 2.762e-5, 0.0003772, 0.00334, 0.01385, 45, 2.41, 1.07, 86.84, 52.18, 0.00326,
          0.00928, 0.0009409, 1.447e-5, 1.294e-5]
      - mean: [263800, 2.705, 8.4, 0.2656, 0.7062, 55610, 4.838, 6.061, 0.7477, 1.691, 0.1484, 2.452, 21.95, 0.5493,
          1.809e-5, 0.2441, 0, 3.24e-9, 8.373e-7, 1.177e-5, 0.0001884, 0.001963, 0.009241, 37.8, 1.675, 0.8549, 74.88,
          57.44, 0.005971, 0.009254, 0.0009489, 2.64e-5, 2.36e-5]
      - mean: [267200, 2.749, 8.386, 0.2694, 0.7162, 60650, 5.688, 5.77, 0.8368, 1.893, 0.2076, 2.546, 24.37, 0.6055,
          2.1e-5, 0.2442, 0, 9.559e-10, 3.226e-7, 4.982e-6, 9.325e-5, 0.00114, 0.006066, 33.37, 1.166, 0.7137, 64.39,
          63.72, 0.01042, 0.009208, 0.0009616, 4.586e-5, 4.109e-5]
      - mean: [271000, 2.863, 8.35, 0.2793, 0.7422, 62350, 6.665, 5.468, 0.9293, 2.103, 0.3361, 2.55, 27.12, 0.6768,
          2.684e-5, 0.2444, 0, 2.82e-10, 1.241e-7, 2.097e-6, 4.58e-5, 0.0006559, 0.003928, 31.06, 0.8215, 0.6225, 55.36,
          70.84, 0.01627, 0.009146, 0.0009781, 7.111e-5, 6.394e-5]
      - mean: [275300, 3.225, 8.239, 0.3102, 0.8232, 61350, 7.647, 5.194, 1.013, 2.293, 0.52, 2.493, 30.1, 0.7719,
          4.611e-5, 0.2449, 0, 8.321e-11, 4.773e-8, 8.778e-7, 2.234e-5, 0.0003741, 0.002513, 30.56, 0.5927, 0.5643,
          47.67, 78.57, 0.02233, 0.00908, 0.000995, 9.691e-5, 8.746e-5]
      - mean: [279600, 3.955, 8.02, 0.3703, 0.9821, 58700, 8.3, 5.026, 1.064, 2.41, 0.7265, 2.423, 33.18, 0.9129,
          0.0001115, 0.2468, 0, 2.455e-11, 1.835e-8, 3.657e-7, 1.084e-5, 0.0002118, 0.00159, 31.96, 0.4432, 0.5282,
          41.18, 86.56, 0.0273, 0.009025, 0.001009, 0.0001178, 0.0001066]
      - mean: [283900, 4.793, 7.78, 0.4355, 1.156, 55210, 8.422, 4.994, 1.073, 2.433, 0.9402, 2.381, 36.19, 1.152,
          0.0002726, 0.2543, 0, 7.244e-12, 7.048e-9, 1.517e-7, 5.226e-6, 0.0001191, 0.0009973, 35.34, 0.3468, 0.5082,
          35.76, 94.38, 0.03048, 0.008989, 0.001017, 0.000131, 0.0001188]
      - mean: [288000, 5.332, 7.633, 0.4756, 1.264, 51460, 8.09, 5.076, 1.048, 2.376, 1.156, 2.381, 39, 1.549,
          0.0005249, 0.277, 0, 2.137e-12, 2.707e-9, 6.264e-8, 2.509e-6, 6.662e-5, 0.0006202, 40.59, 0.2853, 0.5037,
          31.28, 101.7, 0.0319, 0.008971, 0.001021, 0.0001369, 0.0001243]
      - mean: [292100, 5.496, 7.588, 0.4874, 1.296, 47780, 7.521, 5.223, 1.003, 2.274, 1.372, 2.412, 41.58, 2.107,
          0.0007905, 0.325, 0, 0, 1.039e-9, 2.579e-8, 1.2e-6, 3.709e-5, 0.000383, 47.17, 0.2466, 0.5171, 27.61, 108.4,
          0.03213, 0.008966, 0.001022, 0.0001378, 0.0001252]
      - mean: [296300, 5.48, 7.592, 0.4863, 1.293, 44330, 6.906, 5.393, 0.9507, 2.156, 1.587, 2.459, 43.95, 2.785,
          0.001036, 0.4036, 0, 0, 3.989e-10, 1.059e-8, 5.722e-7, 2.057e-5, 0.0002351, 54.5, 0.2224, 0.5496, 24.7, 114.5,
          0.03187, 0.008966, 0.001021, 0.0001367, 0.0001243]
      - mean: [300500, 5.476, 7.594, 0.486, 1.292, 41140, 6.348, 5.557, 0.9005, 2.042, 1.801, 2.506, 46.11, 3.553,
          0.001318, 0.5183, 0, 0, 1.531e-10, 4.337e-9, 2.722e-7, 1.138e-5, 0.0001435, 62.72, 0.2074, 0.6026, 22.48,
          120.1, 0.03166, 0.008965, 0.00102, 0.0001357, 0.0001234]
      - mean: [304700, 5.617, 7.558, 0.496, 1.318, 38190, 5.893, 5.699, 0.8571, 1.944, 2.014, 2.546, 48.04, 4.415,
          0.001776, 0.6878, 1.506e-11, 0, 5.875e-11, 1.773e-9, 1.292e-7, 6.274e-6, 8.722e-5, 72.83, 0.1981, 0.6831,
          20.92, 125.1, 0.03184, 0.008961, 0.00102, 0.0001365, 0.000124]
      - mean: [308800, 6.1, 7.435, 0.5298, 1.407, 35410, 5.575, 5.803, 0.8256, 1.872, 2.224, 2.574, 49.61, 5.423,
          0.002834, 0.9727, 7.292e-10, 0, 2.255e-11, 7.231e-10, 6.12e-8, 3.452e-6, 5.277e-5, 87.69, 0.1925, 0.8155,
          20.04, 129.2, 0.03287, 0.008948, 0.001022, 0.0001407, 0.0001277]
      - mean: [312500, 7.838, 7.029, 0.6426, 1.701, 32730, 5.523, 5.822, 0.8202, 1.858, 2.432, 2.59, 50.35, 6.761,
          0.00762, 1.686, 4.752e-7, 0, 8.651e-12, 2.942e-10, 2.892e-8, 1.894e-6, 3.179e-5, 120.4, 0.189, 1.114, 20.09,
          131.2, 0.03616, 0.008912, 0.00103, 0.0001541, 0.0001394]
      - mean: [313200, 79.54, 2.148, 1.989, 5.235, 29190, 8.625, 4.962, 1.089, 2.449, 2.644, 2.541, 25.69, 1.684,
          0.1777, 2.748, 0.1354, 0.2109, 0.02475, 0.001537, 7.942e-5, 3.698e-6, 1.893e-5, 430.8, 0.1869, 4.075, 24.29,
          86.94, 0.07508, 0.00854, 0.001114, 0.000306, 0.0002684]
      - mean: [279500, 93.86, 1.866, 2.048, 5.458, 24010, 7.687, 5.172, 1.016, 2.312, 2.86, 2.389, 0.7341, 0.04314,
          0.005101, 0.05869, 7.882e-7, 0.1293, 0.1807, 0.08109, 0.03683, 0.01118, 0.002245, 59.42, 0.375, 5.952, 40.52,
          143.1, 0.08562, 0.008394, 0.001157, 0.0003439, 0.0003155]
      - mean: [260300, 30.53, 4.038, 1.446, 3.887, 22940, 5.465, 5.834, 0.8146, 1.851, 1.913, 2.496, 1.134, 0.09008,
          0.002656, 0.1346, 3.942e-12, 0.03814, 0.1225, 0.1192, 0.09202, 0.04795, 0.01653, 77.63, 2.101, 8.773, 61.86,
          99.15, 0.05663, 0.008662, 0.001084, 0.0002348, 0.0002161]
      - mean: [257200, 5.408, 7.586, 0.4823, 1.303, 28220, 4.475, 6.187, 0.7071, 1.606, 0.6171, 2.562, 3.19, 0.1941,
          7.924e-5, 0.2098, 0, 0.01125, 0.06271, 0.1001, 0.1156, 0.08774, 0.04301, 110.5, 5.728, 10.84, 89.45, 57.79,
          0.03376, 0.008892, 0.001023, 0.0001437, 0.0001325]
      - mean: [257200, 2.836, 8.356, 0.2772, 0.739, 32990, 3.715, 6.487, 0.6154, 1.398, 0.2579, 2.549, 5.25, 0.2145,
          9.312e-6, 0.2103, 0, 0.00332, 0.02869, 0.06541, 0.1065, 0.1115, 0.0733, 148.8, 10.22, 11.52, 117.2, 36.55,
          0.01958, 0.009044, 0.0009836, 8.476e-5, 7.821e-5]
      - mean: [257400, 2.652, 8.417, 0.2609, 0.6939, 34590, 3.225, 6.697, 0.5514, 1.251, 0.1451, 2.47, 7.03, 0.2309,
          7.292e-6, 0.2104, 0, 0.0009796, 0.01237, 0.03736, 0.08158, 0.1134, 0.09639, 181.1, 13.93, 11.08, 140.3, 28.42,
          0.01133, 0.009137, 0.0009601, 4.957e-5, 4.574e-5]
      - mean: [257700, 2.642, 8.421, 0.26, 0.6913, 34660, 2.986, 6.805, 0.5186, 1.176, 0.1012, 2.369, 8.604, 0.2468,
          7.598e-6, 0.2104, 0, 0.000289, 0.00515, 0.01965, 0.05554, 0.09954, 0.1063, 196.2, 15.8, 9.859, 155.8, 26.85,
          0.006631, 0.009194, 0.0009467, 2.918e-5, 2.692e-5]
      - mean: [257900, 2.643, 8.42, 0.2601, 0.6917, 34200, 2.862, 6.862, 0.5012, 1.136, 0.08175, 2.28, 10.05, 0.263,
          8.127e-6, 0.2104, 0, 8.528e-5, 0.002095, 0.009777, 0.03487, 0.07878, 0.1034, 192.2, 15.72, 8.23, 162.8, 28.21,
          0.003966, 0.009228, 0.0009393, 1.752e-5, 1.615e-5]
      - mean: [258000, 2.645, 8.42, 0.2602, 0.6921, 33680, 2.788, 6.897, 0.4907, 1.112, 0.07195, 2.209, 11.4, 0.2796,
          8.69e-6, 0.2104, 0, 2.516e-5, 0.0008387, 0.004679, 0.02066, 0.05783, 0.09175, 173.8, 14.2, 6.535, 162, 30.74,
          0.00246, 0.009251, 0.0009354, 1.089e-5, 1.003e-5]
      - mean: [258100, 2.645, 8.419, 0.2603, 0.6922, 33370, 2.751, 6.914, 0.4854, 1.1, 0.0667, 2.156, 12.7, 0.2969,
          9.265e-6, 0.2105, 0, 7.424e-6, 0.0003321, 0.002174, 0.01172, 0.04012, 0.07584, 148.1, 11.92, 4.998, 155.1,
          33.71, 0.001626, 0.009265, 0.0009334, 7.21e-6, 6.622e-6]
      - mean: [258300, 2.647, 8.419, 0.2604, 0.6926, 33570, 2.764, 6.909, 0.4872, 1.104, 0.06489, 2.124, 13.97, 0.3152,
          9.863e-6, 0.2105, 0, 2.191e-6, 0.0001305, 0.0009881, 0.006427, 0.02664, 0.05934, 120.8, 9.464, 3.725, 143.9,
          36.84, 0.001208, 0.009276, 0.0009327, 5.36e-6, 4.902e-6]
      - mean: [258700, 2.651, 8.418, 0.2608, 0.6936, 34660, 2.856, 6.867, 0.5002, 1.133, 0.06742, 2.12, 15.24, 0.3349,
          1.051e-5, 0.2105, 0, 6.463e-7, 5.095e-5, 0.0004411, 0.003434, 0.0171, 0.04444, 95.82, 7.193, 2.738, 130.3,
          40.08, 0.001073, 0.009283, 0.0009328, 4.763e-6, 4.331e-6]
      - mean: [259500, 2.659, 8.415, 0.2615, 0.6955, 37200, 3.072, 6.77, 0.5303, 1.2, 0.07648, 2.158, 16.58, 0.3568,
          1.127e-5, 0.2105, 0, 1.907e-7, 1.981e-5, 0.0001942, 0.001797, 0.01068, 0.03212, 75.08, 5.286, 2.009, 115.9,
          43.53, 0.001192, 0.009287, 0.0009336, 5.291e-6, 4.78e-6]
      - mean: [260800, 2.673, 8.411, 0.2627, 0.6986, 41650, 3.458, 6.601, 0.582, 1.317, 0.09379, 2.248, 18.06, 0.3821,
          1.22e-5, 0.2105, 0, 5.627e-8, 7.678e-6, 8.445e-5, 0.0009243, 0.006519, 0.02256, 59.04, 3.786, 1.49, 101.7,
          47.37, 0.001664, 0.009287, 0.0009354, 7.385e-6, 6.632e-6]
      - mean: [262600, 2.692, 8.404, 0.2644, 0.7032, 47990, 4.028, 6.367, 0.6539, 1.479, 0.1169, 2.375, 19.8, 0.4125,
          1.343e-5, 0.2106, 0, 1.66e-8, 2.969e-6, 3.638e-5, 0.0004688, 0.003908, 0.01546, 47.34, 2.665, 1.132, 88.41,
          51.87, 0.002782, 0.00928, 0.000939, 1.233e-5, 1.103e-5]
      - mean: [265100, 2.719, 8.396, 0.2668, 0.7093, 55120, 4.745, 6.095, 0.7373, 1.668, 0.1425, 2.496, 21.87, 0.4498,
          1.509e-5, 0.2106, 0, 4.898e-9, 1.146e-6, 1.554e-5, 0.000235, 0.002308, 0.01038, 39.32, 1.857, 0.8906, 76.35,
          57.23, 0.00506, 0.009259, 0.0009458, 2.238e-5, 2.0e-5]
      - mean: [268300, 2.756, 8.384, 0.27, 0.7179, 60830, 5.561, 5.812, 0.824, 1.864, 0.1872, 2.564, 24.28, 0.4962,
          1.74e-5, 0.2107, 0, 1.445e-9, 4.415e-7, 6.594e-6, 0.0001167, 0.001346, 0.006854, 34.21, 1.292, 0.731, 65.7,
          63.48, 0.009011, 0.009219, 0.0009571, 3.969e-5, 3.554e-5]

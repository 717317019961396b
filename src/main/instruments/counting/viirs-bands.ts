// prettier-ignore
const NAMES = ['M04','M05','M03','M02','M01','M06','M07','M09','M10','M08','M11','M13','M12','I04','M16','M15','M14','I05','I01','I02','I03','DNB']

export const BANDS = NAMES.map((name, i) => ({ name, apid: 800 + i, detectors: name[0] === 'I' ? 32 : 16 }))

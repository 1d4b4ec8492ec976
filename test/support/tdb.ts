import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readTdb } from '#core/physics/calphad/tdb/read.ts';
import { decodeText } from '#core/language/text/decode.ts';
import { referenceFile } from './references.ts';

export const PUBLISHED_TDB = referenceFile('tdb');

export const publishedText = (name: string) => decodeText(readFileSync(join(PUBLISHED_TDB, name)));
export const publishedTdb = (name: string) => readTdb(publishedText(name), name);

/** An invented system with a magnetic solution, an ordered phase, an interstitial phase, a compound and mobilities. */
export const INVENTED_TDB = `$ Invented for tests; é is here for the code pages
ELEMENT VA VACUUM 0 0 0 !
ELEMENT A FCC_A1 20.5 0 0 !
ELEMENT B FCC_A1 61.25 0 0 !
ELEMENT C GRAPHITE 12 0 0 !
FUNCTION GA 298.15 -8000.5+130*T-24*T*LN(T); 900 Y
   -8000.5+130*T-24*T*LN(T)+0.001*(T-900)**2; 3000 N !
FUNCTION GB 298.15 -7000+120.25*T-23*T*LN(T)+5.0E+04*T**(-1); 3000 N REF1 !
TYPE_DEFINITION % SEQ * !
TYPE_DEFINITION & GES A_P_D FCC_A1 MAGNETIC -3.0 0.28 !
TYPE_DEFINITION ' GES A_P_D ORDERED DIS_PART FCC_A1,,, !
PHASE LIQUID:L % 1 1.0 !
CONSTITUENT LIQUID:L :A,B,C: !
PARAMETER G(LIQUID,A;0) 298.15 +GA#+10000-10*T; 3000 N !
PARAMETER G(LIQUID,B;0) 298.15 +GB#+8000-10*T; 3000 N !
PARAMETER G(LIQUID,C;0) 298.15 +90000-30*T; 3000 N !
PARAMETER G(LIQUID,A,B;0) 298.15 -3000+1.5*T; 3000 N !
PARAMETER G(LIQUID,A,B;1) 298.15 -750.25; 3000 N !
PARAMETER G(LIQUID,A,C;0) 298.15 -60000; 3000 N !
PHASE FCC_A1 %& 2 1 1 !
CONSTITUENT FCC_A1 :A%,B:C,VA: !
PARAMETER G(FCC_A1,A:VA;0) 298.15 +GA#; 3000 N !
PARAMETER G(FCC_A1,B:VA;0) 298.15 +GB#; 3000 N !
PARAMETER G(FCC_A1,A:C;0) 298.15 +GA#+30000-10*T; 3000 N !
PARAMETER G(FCC_A1,B:C;0) 298.15 +GB#+50000; 3000 N !
PARAMETER G(FCC_A1,A,B:VA;0) 298.15 -1000; 3000 N !
PARAMETER TC(FCC_A1,A:VA;0) 298.15 700; 3000 N !
PARAMETER TC(FCC_A1,B:VA;0) 298.15 -300; 3000 N !
PARAMETER BMAGN(FCC_A1,A:VA;0) 298.15 1.2; 3000 N !
PARAMETER BMAGN(FCC_A1,A,B:VA;1) 298.15 0.3; 3000 N !
PARAMETER MQ(FCC_A1&A,*:*;0) 298.15 -120000+R*T*LN(1E-5); 3000 N !
PARAMETER MQ(FCC_A1&B,*:*;0) 298.15 -110000+R*T*LN(2E-5); 3000 N !
PARAMETER MQ(FCC_A1&C,*:*;0) 298.15 -80000+R*T*LN(3E-5); 3000 N !
PHASE ORDERED %' 3 0.5 0.5 1 !
CONSTITUENT ORDERED :A,B:A,B:C,VA: !
PARAMETER G(ORDERED,A:B:VA;0) 298.15 -2400; 3000 N !
PARAMETER G(ORDERED,B:A:VA;0) 298.15 -2400; 3000 N !
PHASE A2B % 2 2 1 !
CONSTITUENT A2B :A:B: !
PARAMETER G(A2B,A:B;0) 298.15 +2*GA#+GB#-9000+6*T; 3000 N !
`;

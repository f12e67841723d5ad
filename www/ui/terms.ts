/** What each technical word on the page means. */
export const TERMS = {
  porkchop:
    "A porkchop plot shows the cost of a two-impulse transfer, for every pair of departure and arrival dates. Bright is cheap. Drag the marker to choose dates, drag the map to pan, and scroll to zoom.",
  totalDeltaV:
    "The two burns together. Between spheres of influence, that is the V∞ at departure plus the V∞ at arrival.",
  c3: "The launch energy: the square of the speed left over after escaping the departure planet. Launchers are rated by it.",
  vinf: "V-infinity: the spacecraft's speed relative to a planet, before that planet's gravity has any effect. To stay, the spacecraft must cancel it.",
  deltaV:
    "Delta-v: all the change of velocity that the engine supplies. With the Isp, it sets how much propellant is burnt.",
  ends: "Between spheres of influence, every engine flies from one body's orbit to the other's, and the bodies' own gravity is left out. Between parking orbits, a rocket burns deep in each gravity well, where speed is cheap (the Oberth effect), while low thrust must spiral out and in.",
  lowThrustLayer:
    "The mass that low thrust delivers. Every cell is an optimized trajectory that was flown again to check it. Hatched cells have none.",
  gain: "How much more mass low thrust delivers than the chemical rocket's two impulses, on the same dates.",
  declination:
    "The angle of the departure above the equator. A launch site reaches declinations up to its own latitude at no extra cost.",
  arcType:
    "A type I arc goes less than half way round the centre, and a type II arc more. Each complete revolution adds two: III and IV, V and VI.",
  plant:
    "An electric engine needs a power plant, which a rocket does not. Give its mass for each kW drawn, and it is taken off the mass delivered. The efficiency is the share of that power which reaches the jet.",
  primer:
    "With any number of burns at any times, impulses need less Δv than any low thrust. The primer vector proves the burns right: its length never passes 1, and reaches 1 at each burn in space.",
  miss: "How far from the target the spacecraft arrives when a separate integrator flies the method's answer.",
  conic_sqp: "Our own solver, on the Sims-Flanagan model: an impulse in each of many segments.",
  slsqp: "A general-purpose solver on the same model, as a cross-check. It is far slower.",
  shooting:
    "Schinder's method: full thrust at the start and at the end, with a coast between, steered through a few points. It cannot burn in mid-course.",
  spline:
    "Schinder's other method: the path is a cubic spline, and an engine of the same jet power varies its Isp freely to fly it.",
  mass: "The whole mass at departure, propellant included. All three engines start with it.",
  thrust:
    "The electric engine's greatest thrust, taken to be the same at any distance from the Sun. One newton is about the weight of an apple.",
  isp: "Specific impulse: the exhaust speed divided by 9.81 m/s². The higher it is, the less propellant each km/s takes.",
  launcher:
    "The most speed, relative to the departure planet, that the launcher gives for free. It helps all three engines alike.",
  delivered: "What is left on arrival: the payload, but also the engine, its tanks and its power plant.",
  edelbaum:
    "A formula for thrusting without a pause between two circles, here those with the sizes and the planes of the two orbits. It knows nothing of eccentricity, or of coasting to where thrust does most good.",
  impulsiveTransfer:
    "The cheapest two instant burns at the apsides, as in a Hohmann transfer, with the change of plane shared between them. The mass is for the same Isp, which no engine of such thrust has.",
  throttle: "The share of full thrust. The best low-thrust flights run the engine flat out, or not at all.",
};

export type TermName = keyof typeof TERMS;

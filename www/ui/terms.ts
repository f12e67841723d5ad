/** What each technical word on the page means. */
export const TERMS = {
  porkchop:
    "A porkchop plot shows the cost of a two-impulse transfer of less than one revolution, for every pair of departure and arrival dates. Bright is cheap. Drag the marker to choose dates, drag the map to pan, and scroll to zoom.",
  totalDeltaV:
    "The V∞ at departure plus the V∞ at arrival: all the change of speed that two impulses must supply.",
  c3: "The launch energy: the square of the speed left over after escaping the departure planet. Launchers are rated by it.",
  vinf: "V-infinity: the spacecraft's speed relative to a planet, before that planet's gravity has any effect. To stay, the spacecraft must cancel it.",
  deltaV:
    "Delta-v: all the change of velocity that the engine supplies. With the Isp, it sets how much propellant is burnt.",
  orbitToOrbit:
    "Every engine flies from one planet's orbit about the Sun to the other's. Climbing out of the first planet's own gravity, and down into the second's, is left out for all alike.",
  mass: "The whole mass at departure, propellant included. All three engines start with it.",
  thrust:
    "The electric engine's greatest thrust, taken to be the same at any distance from the Sun. One newton is about the weight of an apple.",
  isp: "Specific impulse: the exhaust speed divided by 9.81 m/s². The higher it is, the less propellant each km/s takes.",
  launcher:
    "The most speed, relative to the departure planet, that the launcher gives for free. It helps all three engines alike.",
  delivered: "What is left on arrival: the payload, but also the engine, its tanks and its power plant.",
  throttle: "The share of full thrust. The best low-thrust flights run the engine flat out, or not at all.",
};

export type TermName = keyof typeof TERMS;

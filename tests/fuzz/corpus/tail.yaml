parameters: {mass: 1, amplitude: 1e-4}
tail: {from: 300, to: 1000}

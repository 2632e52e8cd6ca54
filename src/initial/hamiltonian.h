/* Newton's method for the Hamiltonian constraint on a mesh. */
#ifndef SP_INITIAL_HAMILTONIAN_H
#define SP_INITIAL_HAMILTONIAN_H

#include "initial/panels.h"

/* Takes one damped step, and gives the size of the full one: its largest change of ln psi at the
 * end of a panel. */
sp_status sp_hamiltonian_step(sp_panels *mesh, double *change, sp_error *error);

/* ln psi at a node, with D and D^2 of it. */
sp_jet sp_hamiltonian_unknown(const sp_panels *mesh, const sp_panel *panel, int node);

#endif

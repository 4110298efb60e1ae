/* Polynomials on [0, 1], given by their values at the nodes of a rule for integrals. */
#ifndef PS_NODES_H
#define PS_NODES_H

enum { PS_MOST_NODES = 48 };

typedef struct {
  int count;
  double place[PS_MOST_NODES], weight[PS_MOST_NODES];
  double barycentric[PS_MOST_NODES];
} ps_nodes;

/* Gauss's nodes lie inside, and Lobatto's include both ends. */
void ps_gauss_nodes(int count, ps_nodes *nodes);
void ps_lobatto_nodes(int count, ps_nodes *nodes);

/* Evenly spaced from end to end, and without weights. */
void ps_even_nodes(int count, ps_nodes *nodes);

/* Fills share[count] with what each node's value adds to the value at x. */
void ps_shares_of_nodes(const ps_nodes *nodes, double x, double *share);

/* slope[i][k] is what the value at node k adds to the derivative at node i. */
void ps_differentiate_nodes(const ps_nodes *nodes, double (*slope)[PS_MOST_NODES]);

#endif

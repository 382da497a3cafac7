//! Small texts of each plain kind, with the graphs that they give or the reasons for refusing them.

use crate::support::{assert_none, hints, read, shapes};

/// The text and its graphs.
#[rustfmt::skip]
const TABLES: &[(&str, &str)] = &[
    ("id,name,hv_bus,lv_bus,sn_mva\n0,T1,5,6,40\n1,T2,6,7,40\n", "5-6 6-7"),
    (",name,from_bus,to_bus,in_service\n0,,1,2,True\n1,,2,3,False\n", "1-2 3"),
    ("name,bus0,bus1,active\nL0,bus0,bus1,True\nL1,bus1,bus2,True\n", "bus0-bus1 bus1-bus2"),
    ("fbus tbus r status\n1 2 0.1 1\n2 3 0.1 0\n", "1-2 3"),
    ("From,To,Out of service\n1,2,no\n2,3,yes\n", "1-2 3"),
    ("source,target,status\na,b,married\nb,c,open\n", "REFUSED: neither in service nor out"),
    ("source,target,status\na,b,married\nb,c,divorced\n", "a-b b-c"),
    ("From Bus Number,From Bus Name,To Bus Number,To Bus Name\n1,A,2,B\n2,B,3,C\n", "1-2 2-3"),
    ("Line No From Bus To Bus R (pu)\n1 4 5 0.1\n2 5 6 0.1\n", "4-5 5-6"),
    ("Line  Bus 1  Bus 2  Half line charging\n1 4 5 0.1\n2 5 6 0.1\n", "4-5 5-6"),
    ("From To Half line charging\n4 5 0.1\n5 6 0.1\n", "4-5 5-6"),
    ("Edges from east to west\n4 5\n5 6\n", "4-5 5-6"),
    ("# id,source,target\n1,4,5\n2,5,6\n", "4-5 5-6"),
    ("# FromNodeId\tToNodeId\n4\t5\n5\t6\n", "4-5 5-6"),
    ("source,target\n1,2,0.5\n2,3,0.5\n", "1-2 2-3"),
    ("source,target\n1,2,7\n1,3,8\n", "1-2 1-3"),
    ("source,target\n1,2.0\n3,\n,4\n5,NA\n", "1-2.0 3 4 5"),
    ("source,target,start,end\na,b,1,5\nb,c,2,7\n", "a-b b-c"),
    (",0,1\n0,0,1\n1,1,2\n", "0-1 1-2"),
    (",0,1,2\n0,0,1,5\n1,1,2,3\n2,2,3,4\n", "REFUSED: use --ends 2,3"),
    (",Unnamed: 0,0,1\n0,0,4,5\n1,1,5,6\n", "4-5 5-6"),
    ("   0  1\n0  4  5\n1  5  6\n2  4  6\n", "4-5 4-6 5-6"),
    ("0,1\nAnn,Bob\nBob,Cy\n", "Ann-Bob Bob-Cy"),
    ("gene1,gene2\nTP53,MDM2\nMDM2,ATM\n", "ATM-MDM2 MDM2-TP53"),
    ("node1,node2\nnode2,node3\n", "node1-node2 node2-node3"),
    ("node1 node2\nnode3 node4\n", "node1-node2 node3-node4"),
    ("user,friend\n1,2\n2,3\n1,3\n", "1-2 1-3 2-3"),
    ("Ann E1\nAnn E2\nBob E1\n", "Ann-E1 Ann-E2 Bob-E1"),
    ("ann bob friend\nbob cy rival\n", "REFUSED: at most a weight"),
    ("CA NV\nCO UT\nNV UT\n", "CA-NV CO-UT NV-UT"),
    ("0 1 4\n1 2 9\n2 3 2\n", "REFUSED: may be a matrix"),
    ("s 1\ns 2\n1 3\n2 4\n3 t\n4 t\n", "1-3 1-s 2-4 2-s 3-t 4-t"),
    ("1,2;\n2,3;\n", "1-2 2-3"),
    ("1, 2\n2, 3\n", "1-2 2-3"),
    ("0-0 0-1\n0-1 1-1\n", "0-0-0-1 0-1-1-1"),
    ("(0, 0) (0, 1)\n(0, 1) (1, 1)\n", "(0, 0)-(0, 1) (0, 1)-(1, 1)"),
    ("Saint-Denis,Aix-la-Chapelle\nSaint-Denis,Lyon\n", "Aix-la-Chapelle-Saint-Denis Lyon-Saint-Denis"),
    ("My graph\n4 2\n1 2\n2 4\n", "1-2 2-4 3"),
    ("4\n2\n0 1\n1 2\n", "0-1 1-2 3"),
    ("4 4 2\n1 2\n2 4\n", "1-2 2-4 3"),
    ("0 1 2\n1 0\n2 0\n3\n", "0-1 0-2 3"),
    ("#x\n# GMT now\n# \n0 2\n1 {}\n2 {}\n1 0\n2 0\n", "0-1 0-2"),
    ("Line,From,To,R\n,bus,bus,pu\n1,4,5,0.1\n2,5,6,0.1\n", "4-5 5-6"),
    ("| from | to |\n|---|--:|\n| 4 | 5 |\n| 5 | 6 |\n", "4-5 5-6"),
    ("1.1 1.2\n1.2 2.1\n2.1 1.1\n", "REFUSED: `1.1` is no label"),
    ("1 2 3\n0 2 3\n0 1 3\n0 1 2\n", "0-1 0-2 0-3 1-2 1-3 2-3"),
    ("4\n2 1 2\n2 0 2\n3 0 1 3\n1 2\n", "REFUSED: at most a weight"),
    ("id,from,to\n1,4,5\n2,5,6\nTotal,,2\n", "4-5 5-6"),
    ("name,bus0,bus1\nL1,4,5\nL2,5,6\nTotal,9,11\n", "4-5 5-6"),
    ("from\tto\t\n1\t4\t5\t\n2\t4\t6\t\n", "4-5 4-6"),
    ("My graph\n\n,0,1\n0,4,5\n1,5,6\n", "4-5 5-6"),
    ("source,target\na,b;c\nb,c\n", "REFUSED: several vertices in one cell"),
    ("Id,Label\n1,a\n2,b\nSource,Target\n1,2\n", "REFUSED: line 4: a table of edges"),
    ("1 2\n2 3\n3 1\n-1 -1\n", "REFUSED: line 4"),
    ("1 2\n2 3\n3 4\n4 5\nEND\n", "REFUSED: line 5: `END` is unlike"),
    ("1 2\n2 3\n3 4\n4 5\nTotal 4\n", "REFUSED: line 5: `Total`"),
    ("4 5\n1 2\n2 3\n3 4\n", "1-2 2-3 3-4 4-5"),
    ("4 6\n1 2\n2 3\n3 4\n", "REFUSED: 6 edges, but 3 rows follow"),
    ("4\n4\n1 2\n2 3\n3 4\n", "REFUSED: 4 edges, but 3 rows follow"),
    ("9 nodes\n1 2\n2 3\n", "REFUSED: `nodes` is unlike"),
    ("New York Boston\nBoston Albany\n", "REFUSED: line 1"),
    ("   from  to\n0   1  2\n..  ..  ..\n99  7  8\n", "REFUSED: line 3: the table was cut short"),
    ("      from to\nline        \n0        a  b\n1        b  c\n", "a-b b-c"),
    ("     from to\nname\nL0      a  b\nL1      b  c\n", "a-b b-c"),
    ("| V1| V2|\n|--:|--:|\n|  5|  6|\n|  6|  7|\n|  7|  8|\n|  5|  7|\n|  5|  8|\n", "5-6 5-7 5-8 6-7 7-8"),
    ("My graph\nfrom to\n-------\n1 2\n2 3\n-------\n", "1-2 2-3"),
    ("1 2\n2 3\n---\n1 2\n1 3\n", "REFUSED: line 3: this rule"),
    ("a b\nb c\n=====\na c\n", "REFUSED: line 3: this rule"),
    ("  from  to\n  <chr> <chr>\n1 Alex\u{2026} Bob\n2 Bob   Cy\n", "REFUSED: line 3: the table was cut"),
    ("from to\na    b   1\n     c   1\nb    c   2\n", "REFUSED: line 3: the rows differ"),
    ("from,to\n1,2\n,3\n2,3\n,4\n", "REFUSED: line 3: a blank first end"),
    ("parent,child\n,1\n,2\n1,3\n2,4\n", "1-3 2-4"),
    (",0,1,2\nsource,0,1,1\ntarget,1,5,3\n", "REFUSED: line 1"),
    ("a,b,c,d,e\nb,c,d,e,a\n", "REFUSED: at most a weight"),
    ("from,to,from,to\n1,2,3,4\n2,3,4,5\n", "REFUSED: two pairs of columns"),
    ("from,to\n0,[1]\n1,\"[2, 3]\"\n2,[3]\n", "REFUSED: several vertices in one cell"),
    ("node,n1,n2\n1,2,3\n2,1,3\n3,1,2\n4,5,\n5,4,\n", "1-2 1-3 2-3 4-5"),
    ("node,n1,n2,n3\n1,2,3,4\n2,3,4,\n3,4,5,\n4,5,,\n", "REFUSED: a vertex and its neighbours"),
    ("3 1 2\n2 1 3\n4 2 1\n5 2 3\n", "REFUSED: may name the rows"),
    ("   0  1  \\\n0  0  1\n1  1  0\n2  0  1\n\n   2\n0  0\n1  1\n2  0\n", "REFUSED: printed in blocks"),
    ("to b c d e\nfrom\na 1 0 0 1\nb 0 1 0 0\nc 0 0 1 0\nd 0 0 0 1\n", "REFUSED: line 1"),
    ("4\na\nb\nc\nd\n4\na b\nb c\nc a\nc d\n", "REFUSED: line 1: `4` is unlike"),
    ("3 2\n1 50 70\n2 10 50\n3 90 80\n1 2\n2 3\n", "REFUSED: at most a weight"),
    ("1\n2\n3\n1 2\n2 3\n3 1\n", "1-2 1-3 2-3"),
    ("# nodes\n1\n2\n5\n# edges\n1 2\n", "1-2 5"),
    ("Vertices\na\nb\nc\nEdges\na b\nb c\n", "REFUSED: line 1: `Vertices` may be a header"),
    ("from,to,value\n1,2,1\n1,3,0\n1,4,0\n2,3,1\n2,4,0\n3,4,1\n", "REFUSED: line 3: every pair"),
    ("from,to,value\n1,2,1\n1,3,0\n3,4,1\n", "1-2 1-3 3-4"),
    ("0 6 inf inf\n6 0 2 inf\ninf 2 0 3\ninf inf 3 0\n", "REFUSED: `inf` is no number"),
    ("1 2 8\n1 3 8\n1 4 9\n1 5 1\n1 6 2\n1 7 4\n", "1-2 1-3 1-4 1-5 1-6 1-7"),
    ("1 2 4\n1 3 7\n1 4 2\n2 3 5\n2 4 8\n3 4 0\n", "REFUSED: every pair has a row"),
    ("from,to,state\n1,2,closed\n2,3,open\n", "1-2 3"),
    ("name,hv_bus,mv_bus,lv_bus\nT,1,2,3\n", "REFUSED: three ends"),
    ("0.58,2.35,7.33\n5.50,6.88,5.76\n8.20,7.36,0.71\n1.65,2.38,0.62\n", "REFUSED: line 1"),
    ("year,home,away\n1990,a,b\n1991,b,c\n", "REFUSED: --ends"),
    (",a,b,c,d\na,0,1,0,0\nb,1,0,1,1\nc,0,1,0,0\nd,0,1,0,0\nTotal,1,3,1,1\n", "REFUSED: not square"),
    ("L1,4,5,0.1\nL2,5,6,0.1\n", "REFUSED: line 1"),
    ("0 1 0 2 0 3 1 2\n", "REFUSED: line 1"),
];

#[rustfmt::skip]
const PASTED: &[(&str, &str)] = &[
    ("[(0, 1), (1, 2)]", "0-1 1-2"),
    ("(0,1), (1,2)", "0-1 1-2"),
    ("(0, 1)\n(1, 2)\n", "0-1 1-2"),
    ("(0,1) (1,2)\n(2,3)\n", "0-1 1-2 2-3"),
    ("[('a', 'b', {'weight': 2}), ('b', \"it's\", {})]", "a-b b-it's"),
    ("EdgeView([((0, 0), (0, 1)), ((0, 1), (1, 1))])", "(0, 0)-(0, 1) (0, 1)-(1, 1)"),
    (">>> G.edges\nEdgeView([(np.int64(0), np.int64(1))])\n", "0-1"),
    ("sage: G = Graph({0: [1, 2], 3: []})", "0-1 0-2 3"),
    ("G = Graph([[1, 2, 3], [(1, 2)]])", "1-2 3"),
    ("edges = [\n  (0, 1),  # first\n  (1, 2),\n]\n", "0-1 1-2"),
    ("V = {1, 2, 3}\nE = {{1, 2}}\n", "1-2 3"),
    ("Edges: 1-2, 2-3", "1-2 2-3"),
    ("[{0, 1}, {1, 2}]", "0-1 1-2"),
    ("{'a': {'b': {'weight': 1}}, 'b': {'a': {}}, 'c': {}}", "a-b c"),
    ("{0: {1}, 1: {0}, 2: set()}", "0-1 2"),
    ("0: [1, 2]\n1: [0]\n2: [0]\n", "0-1 0-2"),
    ("0 [1, 2]\n1 [0]\n2 [0]\n", "0-1 0-2"),
    ("[[1, 2], [0], [0], []]", "0-1 0-2 3"),
    ("array([[0., 1., 0.],\n       [1., 0., 1.],\n       [0., 1., 0.]], dtype=float32)", "0-1 1-2"),
    ("[[0 1 0]\n [1 0\n  1]\n [0 1 0]]", "0-1 1-2"),
    ("matrix(ZZ, 3, [0,1,0, 1,0,1, 0,1,0])", "0-1 1-2"),
    ("[(0, 1), (1, 2)]\n[(0, 1)]\n", "0-1 1-2 | 0-1"),
    ("Out[3]= {1 \\[UndirectedEdge] 2, 2 \\[UndirectedEdge] \\\n3}", "1-2 2-3"),
    ("Graph[{1, 2, 3}, {1 <-> 2}, VertexLabels -> \"Name\"]", "1-2 3"),
    ("AdjacencyGraph[{{0, 1}, {1, 0}}]", "0-1"),
    ("<|1 -> {2, 3}, 2 -> {1}|>", "1-2 1-3"),
    ("Graph(3, {{1, 2}})", "1-2 3"),
    ("A = [0 1 0; 1 0 1; 0 1 0];\nG = graph(A);\n", "0-1 1-2"),
    ("E = [1, 2\n 2, 3];", "1-2 2-3"),
    ("s = [1 1]; t = [2 4]; G = graph(s, t)", "1-2 1-4 3"),
    ("1 2; 2 3; 3 4", "1-2 2-3 3-4"),
    ("A =\n\n   0   1   0\n   1   0   1\n   0   1   0\n", "0-1 1-2"),
    ("A =\n Columns 1 through 2\n 0 1\n 1 0\n 0 1\n Column 3\n 0\n 1\n 0\n", "0-1 1-2"),
    ("   (2,1)   1\n   (1,2)   1\n   (3,2)   1\n   (2,3)   1\n", "1-2 2-3"),
    ("el <- matrix(c(1,2, 2,3, 3,4), ncol = 2, byrow = TRUE)", "1-2 2-3 3-4"),
    ("rbind(c(1, 2), c(2, 3))", "1-2 2-3"),
    ("IGRAPH 0a1b2c3 U--- 4 2 -- \n+ edges from 0a1b2c3:\n[1] 1--2 2--3\n", "1-2 2-3 4"),
    ("1-2, 2-3\n3-1\n4\n", "1-2 1-3 2-3 4"),
    ("a-b b-c c-d", "a-b b-c c-d"),
    ("1 - 2 - 3 - 1", "1-2 1-3 2-3"),
    ("a->b\nb->c\n", "a-b b-c"),
    ("1 2, 2 3, 3 4", "1-2 2-3 3-4"),
    ("1,2 2,3 3,4", "1-2 2-3 3-4"),
    ("0: (1, 2)\n1: (0,)\n", "0-1 0-2"),
    ("E(G) = {{1,2},{2,3}}", "1-2 2-3"),
    ("defaultdict(<class 'list'>, {0: [1], 1: [0]})", "0-1"),
    ("G = nx.Graph()\nG.add_edge(0, 1)\nG.add_edge(1, 2)\n", "0-1 1-2"),
    ("G = nx.Graph()\nG.add_edges_from([(0, 1), (1, 2)])\n", "0-1 1-2"),
    ("Graph[{1, 2, 3}, {UndirectedEdge[1, 2]}, {VertexLabels -> {Automatic}}]", "1-2 3"),
    ("G.add_edges_from([(0, 1)])\nG.add_edges_from([(1, 2)])\n", "REFUSED: several steps"),
    ("1-2 5\n2-3 5\n", "1-2 2-3"),
    ("[[0 1 ... 0]\n [1 0 ... 0]]", "REFUSED: cut short"),
    ("[(0, 1),\n (1, 2)", "REFUSED: line 1: a bracket is never closed"),
    ("[(0, 1),\n (1, 2)]\nDone!", "REFUSED: line 3"),
    ("[[0, 1, 1], [1, 0, 0]]", "REFUSED: not square"),
    ("[[0, 1, 2], [1, 2, 3]]", "REFUSED: not square"),
    ("[(0, 0, 1), (1, 0, 2), (2, 1, 2), (3, 2, 3)]", "REFUSED: may only count"),
    ("[(0, 1, 3), (1, 2, 2), (2, 3, 1), (3, 0, 1)]", "0-1 0-3 1-2 2-3"),
    ("{'from': {0: 0, 1: 1}, 'to': {0: 1, 1: 2}}", "REFUSED: line 1"),
    ("{'source': ['a'], 'a': ['sink'], 'sink': []}", "a-sink a-source"),
    ("['0-1', '1-2', '2-3', '1-3']", "REFUSED: one list of names"),
    ("0 -> 1 -> 2\n1 -> 0 -> 3\n2 -> 0\n3 -> 1 -> NULL\n", "REFUSED: may be a path"),
    ("0 -> 1 -> 2\n1 -> 3\n", "0-1 1-2 1-3"),
    ("[1, 2, 3]", "REFUSED: line 1"),
    ("{0: [(1, 5)], 1: [(0, 5)]}", "REFUSED: a vertex and a weight"),
    ("{0: 2, 1: 3}", "REFUSED: neighbours of `0`"),
    ("{0: (0.1, 0.5), 1: (0.3, 0.2)}", "REFUSED: line 1"),
    ("Graph([[1, 0], [1, 1]], format='incidence_matrix')", "REFUSED: arguments"),
    ("G = complement([(0, 1), (1, 2)])", "REFUSED: `complement`"),
    ("0 -> 1, 2\n1 -> 0\n", "REFUSED: line"),
];

#[rustfmt::skip]
const COLLECTIONS: &[(&str, &str)] = &[
    ("1: 2\n2: 1\n3:\n\n1: 3\n2: 3\n3: 1 2\n", "1-2 3 | 1-3 2-3"),
    ("1: 2\n2: 1\n1: 2 3\n2: 1\n3: 1\n", "1-2 | 1-2 1-3"),
    ("1: 2\n\n2: 1 3\n\n3: 2\n", "1-2 2-3"),
    ("1: 2\n1: 3\n", "1-2 1-3"),
    ("New York: Boston, Le Mans\nBoston: New York\n", "Boston-New York Le Mans-New York"),
    ("1: 2\n2: 1\n\nGirth: undefined\nIndex: 1\n\n1:\n\nGirth: Computation time out\n", "1-2 | 1"),
    ("0 1 0\n1 0 0\n0 0 0\n\nAcyclic: Yes\n\n0 1\n1 0\n\nAcyclic: Yes\n", "0-1 2 | 0-1"),
    ("Bw\nAcyclic: No\nNumber of Edges: 3\n\nA_\nAcyclic: Yes\n", "0-1 0-2 1-2 | 0-1"),
    ("010\n100\n000\n011\n100\n100\n", "0-1 2 | 0-1 0-2"),
    ("\nGraph 1, order 3.\n  0 : 1\n  2;\n  1 : 0;\n  2 : 0;\n", "0-1 0-2"),
    ("\nGraph 1, order 2.\n2 0\n\n\nGraph 2, order 2.\n2 1\n0 1\n", "0 1 | 0-1"),
    ("Graph 1:\n1: 2\n2: 1\nGraph 2:\n1: 2 3\n2: 1\n3: 1\n", "1-2 | 1-2 1-3"),
    ("Graph 1\n0 1 0\n1 0 0\n0 0 0\nGraph 2\n0 1\n1 0\n", "0-1 2 | 0-1"),
    ("Vertex 0: 1 2\nVertex 1: 0\nVertex 2: 0\nVertex 3:\n", "0-1 0-2 3"),
    ("e1: 1 2\ne2: 2 3\ne3: 1 3\n", "REFUSED: may be values"),
    ("1: 1 2\n2: 2 3\n3: 1 3\n", "REFUSED: numbered edges"),
    ("0: 3 4\n1: 3 4\n2: 3 4\n", "0-3 0-4 1-3 1-4 2-3 2-4"),
    ("0: 1 2\n1: 2 3\n2: 3 0\n3: 0 1\n", "0-1 0-2 0-3 1-2 1-3 2-3"),
    ("1: 2 2 3\n2: 1 1\n3: 2 1 4\n4: 1 3\n", "REFUSED: open with its length"),
    ("1: 2 3 0\n2: 1 0\n3: 1 0\n", "REFUSED: a number that closes it"),
    ("graph6,z\nBw,2\nA_,1\n", "0-1 0-2 1-2 | 0-1"),
    (",graph,z\n0,B_,2\n1,A_,1\n", "0-1 2 | 0-1"),
    ("triangle\tBw\nedge\tA_\n", "0-1 0-2 1-2 | 0-1"),
    ("B_ 2 [0, 2]\nA_ 1 [0]\n", "0-1 2 | 0-1"),
    ("1: 2\n2: 1\n\nAcyclic: Yes\nNumber of Vertices: 3\n", "REFUSED: line 5: this says 3 vertices"),
    ("Graph 1, order 3.\n 0 : 1;\n 1 : 0;\n", "REFUSED: says 3 vertices"),
    ("Graph 1, order 3.\n3 2\n0 1\n", "REFUSED: say 2 edges"),
    ("0 1 0\n1 0 0\n0 0 0\n\n0 1 0\n1 0 0\n0 0 0\n\n0 1 0\n1 0 0\n", "REFUSED: cut short"),
    ("1: 2\n2: 1\nsee above\n", "REFUSED: line 3"),
    ("0: 1(5) 2(3)\n1: 0(5)\n2: 0(3)\n", "REFUSED: line 1"),
];

/// A flag, and the graph that it gives.
type Reading = (&'static str, &'static str);

/// A name and a text that fit two readings.
#[rustfmt::skip]
const AMBIGUOUS: &[(&str, &str, &[Reading])] = &[
    ("a", "0 4 5\n1 4 6\n2 5 7\n3 6 7\n4 7 8\n", &[("--ends 2,3", "4-5 4-6 5-7 6-7 7-8"), ("--ends 1,2", "0-4 1-4 2-5 3-6 4-7")]),
    ("a", "2,1,3\n0,0,1\n3,2,3\n4,3,4\n1,1,2\n", &[("--ends 2,3", "0-1 1-2 1-3 2-3 3-4"), ("--ends 1,2", "0 1-2 2-3 3-4")]),
    ("a", "from to\n2 4 5\n5 4 6\n", &[("--ends 2,3", "4-5 4-6"), ("--ends 1,2", "2-4 4-5")]),
    ("a", "source,target,from,to\na,b,c,d\nb,c,e,f\n", &[("--ends 1,2", "a-b b-c"), ("--ends 3,4", "c-d e-f")]),
    ("a", "Person,Friend\nAnn,Bob\nBob,Cy\n", &[("--header yes", "Ann-Bob Bob-Cy"), ("--header no", "Ann-Bob Bob-Cy Friend-Person")]),
    ("a.edgelist", "3 2\n0 1\n1 2\n", &[("--header yes", "0-1 1-2"), ("--header no", "0-1 1-2 2-3")]),
    ("a", "1 2 3 4\n2 3\n3 4\n", &[("--format edgelist", "1-2 2-3 3-4"), ("--format adjlist", "1-2 1-3 1-4 2-3 3-4")]),
    ("a", "0 1 2\n1 2 3\n2 3 4\n", &[("--format matrix", "0-1 0-2 1-2"), ("--format edgelist", "0-1 1-2 2-3")]),
    ("a", "[[1, 3], [0, 2], [1, 3], [0, 2]]", &[("--format edgelist", "0-2 1-3"), ("--format adjlist", "0-1 0-3 1-2 2-3")]),
    ("a", "(0, 1) (1, 2)\n", &[("--format pasted", "0-1 1-2"), ("--format edgelist", "(0, 1)-(1, 2)")]),
    ("a", "CA 39\nBw 5\n", &[("--format graph6", "0 1-3 2 | 0-1 0-2 1-2"), ("--format edgelist", "39-CA 5-Bw")]),
];

fn check(cases: &[(&str, &str)]) {
    assert_none(cases.iter().filter_map(|&(text, expected)| {
        let found = read("a", text, "").map(|graphs| shapes(&graphs));
        let is_right = match (&found, expected.strip_prefix("REFUSED: ")) {
            (Ok(found), None) => found == expected,
            (Err(message), Some(cause)) => message.contains(cause),
            _ => false,
        };
        (!is_right).then(|| format!("{text:?} gave {found:?}"))
    }));
}

#[test]
fn tables() {
    check(TABLES);
}

#[test]
fn pasted_text() {
    check(PASTED);
}

#[test]
fn collections() {
    check(COLLECTIONS);
}

#[test]
fn two_readings_are_refused_with_the_flag_for_each() {
    assert_none(AMBIGUOUS.iter().filter_map(|&(name, text, readings)| {
        let outcome = read(name, text, "").map(|graphs| shapes(&graphs));
        let follow = |flag: String| {
            let shape =
                read(name, text, &flag).map_or_else(|error| error, |graphs| shapes(&graphs));
            (flag, shape)
        };
        let found =
            Vec::from_iter(outcome.as_ref().err().into_iter().flat_map(|m| hints(m)).map(follow));
        let is_right =
            found.iter().map(|(flag, shape)| (&**flag, &**shape)).eq(readings.iter().copied());
        (!is_right).then(|| format!("{text:?} gave {outcome:?}, and then {found:?}"))
    }));
}

#[test]
fn an_extension_leaves_room_for_what_is_saved_under_it() {
    for (name, text, graph) in [
        ("a.graph", "3 3\n1 2\n1 3\n2 3\n", "1-2 1-3 2-3"),
        ("a.graph", "4 2\n0 1\n1 2\n", "0-1 1-2 3"),
        ("a.graph", "4 4\n2 4\n1 3\n2 4\n1 3\n", "1-2 1-4 2-3 3-4"),
        ("a.json", "{0: [1], 1: [0]}", "0-1"),
        ("a.json", "[[1, 2], [0], [0, 3], [2]]", "0-1 0-2 2-3"),
        ("a.m", "A = [0 1 0; 1 0 1; 0 1 0];", "0-1 1-2"),
        ("a.edgelist", "[(0, 1), (1, 2)]", "0-1 1-2"),
        ("a.g6", "Bw 2\n", "0-1 0-2 1-2"),
    ] {
        assert_eq!(read(name, text, "").map(|graphs| shapes(&graphs)), Ok(graph.into()), "{text}");
    }
}

#[test]
fn what_is_dropped_or_assumed_is_noted() {
    for (text, note) in [
        ("from,to,in_service\n1,2,1\n2,3,0\n", "dropped 1 row that is out of service"),
        ("My graph\n1,2\n2,3\n", "--header no"),
        ("[(0, 1, 2.5), (1, 1, 1)]", "weights"),
    ] {
        let notes = read("a", text, "").unwrap()[0].notes.join("; ");
        assert!(notes.contains(note), "{text:?} gave {notes:?}");
    }
}

#[test]
fn deep_nesting_is_refused() {
    assert!(read("a", &"(".repeat(100_000), "").unwrap_err().contains("nesting"));
}

#[test]
fn directions_are_kept_where_the_text_declares_them() {
    for (text, arcs) in [
        ("{1 -> 2, 2 <-> 3}", Some(3)),
        ("a -> b\nb -> c\n", Some(2)),
        ("DiGraph({0: [1], 1: [2]})", Some(2)),
        ("OutEdgeView([(0, 1), (1, 2)])", Some(2)),
        ("source,target,type\na,b,Directed\nb,c,Undirected\n", Some(3)),
        ("digraph { a -> b; b -> c [dir=both] }", Some(3)),
        ("digraph { edge [dir=none]; a -> b }", None),
        ("Graph({0: [1], 1: [2]})", None),
        ("a b\nb c\n", None),
    ] {
        let decoded = read("a", text, "").unwrap().remove(0);
        assert_eq!(decoded.directed.then(|| decoded.graph.arcs().count()), arcs, "{text}");
    }
}

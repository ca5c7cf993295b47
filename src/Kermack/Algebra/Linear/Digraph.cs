namespace Kermack.Algebra.Linear;

/// <summary>Directed graphs on the nodes 0, 1, 2, ..., given by each node's successors.</summary>
internal static class Digraph
{
    /// <summary>The strongly connected components, each after all that it leads to (Tarjan, 1972, without recursion).</summary>
    /// <param name="count">Of the nodes.</param>
    /// <param name="successors">Those of one node.</param>
    /// <param name="roots">If given, only what so many first nodes lead to is searched.</param>
    public static List<int[]> Components(int count, Func<int, IEnumerable<int>> successors, int? roots = null)
    {
        var components = new List<int[]>();
        int[] order = new int[count],
            lowest = new int[count];
        var finished = new bool[count];
        var open = new List<int>();
        var path = new Stack<(int Node, Queue<int> Next)>();
        int visited = 0;
        for (int root = 0; root < (roots ?? count); root++)
        {
            if (order[root] == 0)
            {
                Enter(root);
            }

            while (path.TryPeek(out var top))
            {
                if (top.Next.TryPeek(out int next) && order[next] == 0)
                {
                    Enter(next);
                }
                else if (top.Next.TryDequeue(out next))
                {
                    lowest[top.Node] = finished[next] ? lowest[top.Node] : Math.Min(lowest[top.Node], lowest[next]);
                }
                else if (path.Pop().Node is var node && lowest[node] == order[node])
                {
                    int start = open.LastIndexOf(node);
                    components.Add([.. open[start..].Order()]);
                    open.RemoveRange(start, open.Count - start);
                    Array.ForEach(components[^1], member => finished[member] = true);
                }
            }
        }

        return components;

        void Enter(int node)
        {
            order[node] = lowest[node] = ++visited;
            open.Add(node);
            path.Push((node, new Queue<int>(successors(node))));
        }
    }

    /// <summary>The starting nodes and all that they lead to.</summary>
    public static HashSet<T> Reachable<T>(IEnumerable<T> starts, Func<T, IEnumerable<T>> successors)
    {
        var reached = starts.ToHashSet();
        var pending = new Stack<T>(reached);
        while (pending.TryPop(out var node))
        {
            foreach (var next in successors(node).Where(reached.Add))
            {
                pending.Push(next);
            }
        }

        return reached;
    }
}

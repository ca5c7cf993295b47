namespace Kermack.Continuation.Cycles;

/// <summary>A closed curve over the phases 0 to 1, as a polynomial on each interval of a mesh.</summary>
/// <param name="Mesh">From 0 to 1.</param>
/// <param name="Values">
/// For each interval, the point at each of <see cref="Gauss.Nodes"/>. Then the period's logarithm, and the parameter.
/// </param>
internal sealed record Orbit(double[] Mesh, double[] Values)
{
    public const int NodeCount = Gauss.Stages + 1,
        FewestIntervals = 16,
        MostIntervals = 400;

    /// <summary>The phase angle of a sine wave that one interval spans, for an error of about 1e-6 within it.</summary>
    public const double Coarse = 0.4,
        Fine = 0.2;

    public int Intervals { get; } = Mesh.Length - 1;

    public int Size { get; } = (Values.Length - 2) / (NodeCount * (Mesh.Length - 1));

    public double Period => Math.Exp(Values[^2]);

    public double Parameter => Values[^1];

    /// <summary>For each interval, how its end follows its start, row by row. Only a solution has them.</summary>
    public double[]? Transfers { get; init; }

    public static double[] Even(int intervals) => [.. Enumerable.Range(0, intervals + 1).Select(k => (double)k / intervals)];

    public static Orbit Sample(double[] mesh, Func<double, double[]> at, double period, double parameter)
    {
        var values = new List<double>();
        for (int node = 0; node < (mesh.Length - 1) * NodeCount; node++)
        {
            values.AddRange(at(PhaseOf(mesh, node)));
        }

        return new Orbit(mesh, [.. values, Math.Log(period), parameter]);
    }

    public static double PhaseOf(double[] mesh, int node) =>
        double.Lerp(mesh[node / NodeCount], mesh[node / NodeCount + 1], Gauss.Nodes[node % NodeCount]);

    public ReadOnlySpan<double> Node(int interval, int node = 0) => Values.AsSpan((interval * NodeCount + node) * Size, Size);

    public double Width(int interval) => Mesh[interval + 1] - Mesh[interval];

    public double[] At(double phase)
    {
        phase -= Math.Floor(phase);
        int found = Array.BinarySearch(Mesh, phase),
            interval = Math.Min(found < 0 ? ~found - 1 : found, Intervals - 1);
        double within = (phase - Mesh[interval]) / Width(interval);
        var point = new double[Size];
        for (int node = 0; node < NodeCount; node++)
        {
            double weight = Gauss.Leading[node];
            for (int other = 0; other < NodeCount; other++)
            {
                weight *= other == node ? 1 : within - Gauss.Nodes[other];
            }

            for (int k = 0; k < point.Length; k++)
            {
                point[k] += weight * Values[(interval * NodeCount + node) * Size + k];
            }
        }

        return point;
    }

    /// <summary>Half of the widest range of a coordinate.</summary>
    public double Amplitude()
    {
        double widest = 0;
        for (int k = 0; k < Size; k++)
        {
            double least = Values[k],
                most = least;
            for (int place = k; place < Values.Length - 2; place += Size)
            {
                (least, most) = (Math.Min(least, Values[place]), Math.Max(most, Values[place]));
            }

            widest = Math.Max(widest, most - least);
        }

        return widest / 2;
    }

    public Orbit On(double[] mesh) => mesh == Mesh ? this : Sample(mesh, At, Period, Parameter);

    /// <summary>On a near orbit's mesh, and slid along itself to lie as close to that as it can.</summary>
    public Orbit InPhaseWith(Orbit other)
    {
        double along = 0,
            square = 0;
        for (int j = 0; j < other.Intervals; j++)
        {
            double[] here = At(other.Mesh[j]);
            double width = other.Width(j) + other.Width((j + other.Intervals - 1) % other.Intervals);
            for (int k = 0; k < Size; k++)
            {
                double rise =
                    other.Node((j + 1) % other.Intervals)[k] - other.Node((j + other.Intervals - 1) % other.Intervals)[k];
                along += rise * (other.Node(j)[k] - here[k]);
                square += rise * rise / width;
            }
        }

        double shift = square > 0 ? along / square : 0;
        return Sample(other.Mesh, phase => At(phase + shift), Period, Parameter);
    }

    /// <summary>The orbit a share of the way to another, on this one's mesh. A negative share leads away from it.</summary>
    public Orbit Towards(Orbit other, double share)
    {
        double[] target = other.On(Mesh).Values,
            values = new double[Values.Length];
        for (int k = 0; k < values.Length; k++)
        {
            values[k] = Values[k] + share * (target[k] - Values[k]);
        }

        return new Orbit(Mesh, values);
    }

    public Orbit WithParameter(double parameter) => new(Mesh, [.. Values.AsSpan(..^1), parameter]);

    /// <summary>A mesh on which every interval has the same error, judged by the fifth derivative (de Boor, 1973).</summary>
    public double[] AdaptedMesh(double fineness)
    {
        double[] fourth = new double[Intervals * Size],
            density = new double[Intervals],
            total = new double[Intervals + 1];
        for (int k = 0; k < fourth.Length; k++)
        {
            for (int node = 1; node < NodeCount; node++)
            {
                fourth[k] += 24 * Gauss.Leading[node] * (Node(k / Size, node)[k % Size] - Node(k / Size)[k % Size]);
            }

            fourth[k] /= Math.Pow(Width(k / Size), 4);
        }

        double scale = Math.Clamp(Amplitude(), 1e-6, 1);
        for (int j = 0; j < Intervals; j++)
        {
            int next = (j + 1) % Intervals;
            double jump = 0;
            for (int k = 0; k < Size; k++)
            {
                jump = Math.Max(jump, Math.Abs(fourth[next * Size + k] - fourth[j * Size + k]));
            }

            double shared = Math.Pow(2 * jump / (scale * (Width(j) + Width(next))), 0.2) / 2;
            density[j] += shared;
            density[next] += shared;
        }

        for (int j = 0; j < Intervals; j++)
        {
            total[j + 1] = total[j] + (density[j] + 1) * Width(j);
        }

        var mesh = new double[(int)Math.Clamp(total[^1] / fineness, FewestIntervals, MostIntervals * Coarse / fineness) + 1];
        for (int k = 1, j = 0; k < mesh.Length - 1; k++)
        {
            double wanted = total[^1] * k / (mesh.Length - 1);
            while (total[j + 1] < wanted)
            {
                j++;
            }

            mesh[k] = Mesh[j] + Width(j) * (wanted - total[j]) / (total[j + 1] - total[j]);
        }

        mesh[^1] = 1;
        return mesh;
    }
}

namespace Kermack.Simulation.Methods;

/// <summary>A method with an error estimate and dense output.</summary>
internal interface IStepMethod
{
    int Order { get; }

    /// <summary>Does the work that all attempts from one point share.</summary>
    /// <param name="step">Its start and first state are set.</param>
    /// <param name="continues">Whether this method's last attempt ended exactly there, with the same rates.</param>
    void Prepare(StepPolynomial step, bool continues);

    /// <summary>Fills in the rest of a step whose end time is set, and each state's error. A failure shows as NaN.</summary>
    void Attempt(StepPolynomial step, double[] errors);

    /// <summary>Learns that the last attempt stands. It gives the factor on the next size, or null to leave that to the caller.</summary>
    double? Accept(StepPolynomial step, double error) => null;
}

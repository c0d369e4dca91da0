namespace Qsvd;

/// <summary>How a pipeline makes the matrix act on a state. All four use the same oracle.</summary>
public enum EvolutionMethod
{
    /// <summary>The paper's method: a fresh ancilla for each short step. Oracle calls grow as t².</summary>
    ModifiedSwap,

    /// <summary>Modified swap steps between reflections of the ancilla, to second order. Oracle calls grow as t^1.5.</summary>
    Suzuki2,

    /// <summary>Five second-order steps composed to fourth order. Oracle calls grow as t^1.25.</summary>
    Suzuki4,

    /// <summary>A quantum walk on the matrix's block encoding. Oracle calls grow as t.</summary>
    Qubitization,
}

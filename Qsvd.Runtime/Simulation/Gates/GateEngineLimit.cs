namespace Qsvd.Simulation;

/// <summary>The most work that a run gate by gate may take.</summary>
internal static class GateEngineLimit
{
    public const double GateBranches = 1e13;
}

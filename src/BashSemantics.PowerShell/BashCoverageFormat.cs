namespace BashSemantics;

public enum BashCoverageFormat { JaCoCo, Cobertura, Lcov }
